#!/bin/sh
# Writes keys.tsv from ncurses' terminfo entries: a terminal, a key's capability, and its bytes as a JSON string.
# On Debian it needs ncurses-term and jq.
cd "$(dirname "$0")" || exit
for terminal in xterm screen tmux rxvt rxvt-unicode putty linux vt100; do
    # kmous is only the start of a mouse report.
    for name in $(infocmp -1 -x "$terminal" | sed -n 's/^\t\(k[^=]*\)=.*/\1/p' | grep -v kmous); do
        printf '%s\t%s\t%s\n' "$terminal" "$name" "$(tput -T "$terminal" "$name" | jq -Rs .)"
    done
done > keys.tsv
