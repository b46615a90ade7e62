#!/bin/sh
# Writes the same two cases with the real tools, in their default and common settings.
# It needs Rscript, gfortran, and python3 with NumPy, pandas, tabulate, PyYAML and astropy.
#
# The cases are alpha = 0.2341, beta = 0.0595, N = 0.9 and alpha = 0.1, beta = 0.1, N = 0.5. In a file named
# *-notes the first has the note: a, "b". In one named *-empty both notes are empty. *-headless has no header.
set -eu
cd "$(dirname "$0")"

Rscript - <<'R'
plain <- data.frame(alpha = c(0.2341, 0.1), beta = c(0.0595, 0.1), N = c(0.9, 0.5))
notes <- cbind(plain, note = c('a, "b"', NA))
empty <- cbind(plain, note = "")
write.table(plain, "r-table.txt")
write.table(notes, "r-table-notes.txt")
write.table(notes, "r-table-comma-notes.txt", sep = ",")
write.table(notes, "r-table-tab-notes.txt", sep = "\t", col.names = NA)
write.table(empty, "r-table-unquoted-empty.txt", quote = FALSE)
write.table(empty, "r-table-tab-unquoted-empty.txt", sep = "\t", quote = FALSE)
write.table(plain, "r-table-decimal-comma.txt", dec = ",", row.names = FALSE)
write.table(cbind(plain[c(3, 1, 2)], run = 7:8), "r-table-n-first.txt", quote = FALSE)
write.table(cbind(plain, model = NA), "r-table-named-rows.txt", row.names = c("first run", "second run"))
write.table(cbind(plain, z = NA), "r-table-blank.txt", na = "")
write.table(cbind(T = c(NA, 4), plain, z = c(5, NA)), "r-table-gaps.txt", na = "")
write.csv(notes, "r-csv-notes.txt")
write.csv2(notes, "r-csv2-notes.txt")
capture.output(print(notes), file = "r-print-notes.txt")
R

python3 - <<'PYTHON'
import numpy as np
import pandas as pd
from astropy.table import Table

rows = np.array([[0.2341, 0.0595, 0.9], [0.1, 0.1, 0.5]])
np.savetxt("numpy-headless.txt", rows)
np.savetxt("numpy-spaces.txt", rows, header="alpha beta N", footer="end of alpha beta N")
np.savetxt("numpy-comma-header.txt", rows, header="alpha, beta, N")
np.savetxt("numpy-comma-rows.txt", rows, header="alpha beta N", delimiter=",")
np.savetxt("numpy-csv.txt", rows, header="alpha,beta,N", delimiter=",", comments="", fmt="%10.5f")
np.savetxt("numpy-tab.txt", rows, header="alpha,beta,N", delimiter="\t", fmt="%g")
np.savetxt("numpy-title.txt", rows, header="sweep over N alpha beta\nalpha beta N")
np.savetxt("numpy-bare-title.txt", rows, header="sweep N beta alpha\nalpha beta N\n[-] [-] [-]", comments="")

plain = pd.DataFrame(rows, columns=["alpha", "beta", "N"])
notes = plain.assign(note=['a, "b"', None])
notes.to_csv("pandas-notes.txt")
notes.to_csv("pandas-tab-notes.txt", sep="\t", index=False)
notes.to_csv("pandas-space-notes.txt", sep=" ")
notes.to_csv("pandas-no-label-notes.txt", index_label=False)
notes.to_csv("pandas-semicolon-notes.txt", sep=";", decimal=",", quoting=2)
plain.assign(note=None).to_csv("pandas-space-empty.txt", sep=" ")
plain.assign(note=None).to_csv("pandas-no-label-empty.txt", index_label=False)
plain.set_axis(pd.MultiIndex.from_product([plain.columns, ["-"]]), axis=1).to_csv("pandas-units.txt")
notes.to_string("pandas-string-notes.txt")
plain.rename_axis("run").to_string("pandas-string-named-index.txt")
gaps = plain.assign(T=[None, 4], z=[5, None])[["T", "alpha", "beta", "N", "z"]]
gaps.to_string("pandas-string-gaps.txt", na_rep="")
gaps.to_csv("pandas-space-gaps.txt", sep=" ")
notes.to_markdown("pandas-markdown-notes.txt")

table = Table(rows, names=["alpha", "beta", "N"], meta={"comments": ["a sweep of alpha, beta, N"]})
table["T"] = [4.5, 10.0]
table["T"].unit = "K"
table["note"] = ['a, "b"', ""]
formats = "basic commented_header csv ecsv tab rdb fixed_width fixed_width_two_line rst ipac latex aastex"
for name in formats.split():
    table.write(f"astropy-{name}-notes.txt", format=f"ascii.{name}", overwrite=True)
table["alpha", "beta", "N"].write("astropy-headless.txt", format="ascii.no_header", overwrite=True)
table["alpha", "beta", "N"].write("astropy-qdp.txt", format="ascii.qdp", overwrite=True)
narrow = Table([*rows.T, [5, 6]], names=["alpha", "beta", "N", "z"])
narrow.write("astropy-rst-narrow.txt", format="ascii.rst", overwrite=True)
with open("astropy-pprint-notes.txt", "w") as file:
    print(table, file=file)
PYTHON

work=$(mktemp -d)
cat > "$work/write.f90" <<'FORTRAN'
program tables
  implicit none
  real(8) :: rows(3, 2) = reshape([0.2341d0, 0.0595d0, 0.9d0, 0.1d0, 0.1d0, 0.5d0], [3, 2])
  integer :: i
  open (1, file='fortran-list.txt')
  open (2, file='fortran-format.txt')
  open (3, file='fortran-delimited.txt', delim='apostrophe')
  open (4, file='fortran-decimal-comma.txt', decimal='comma')
  open (7, file='fortran-commas.txt')
  write (1, *) 'alpha ', 'beta ', 'N'
  write (2, '(a1, a4, 3a14)') '#', 'i', 'alpha', 'beta', 'N'
  write (3, *) 'alpha', 'beta', 'N'
  write (4, *) 'alpha beta N'
  write (7, *) 'alpha, beta, N'
  do i = 1, 2
    write (1, *) rows(:, i)
    write (2, '(i5, 3d14.6)') i, rows(:, i)
    write (3, *) rows(:, i)
    write (4, *) rows(:, i)
    write (7, '(*(g0, ","))') rows(:, i)
  end do
end program
FORTRAN
gfortran -o "$work/write" "$work/write.f90"
"$work/write"
rm -r "$work"
