"""The peers: heyoka with brentq, and SciPy's solve_bvp, each given every help that a user could give it.

Both are handed the saturation densities and told which equilibrium is meant. Each is timed at its fastest
tolerance that still gives xi(0) to ACCURACY.
"""
import time
from dataclasses import dataclass
from statistics import median
from typing import Callable

import heyoka as hy
import numpy as np
from scipy.integrate import solve_bvp
from scipy.optimize import brentq, fsolve

ACCURACY = 1e-9
BETA = 0.0595


def median_seconds(work: Callable[[], object], duration: float = 0.33) -> float:
    times, end = [], time.perf_counter() + duration
    while time.perf_counter() < end or len(times) < 5:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return median(times)


@dataclass(frozen=True)
class Case:
    alpha: float
    n: float
    bracket: tuple[float, float]  # for xi(0), about 10 % wide
    two_phase: bool

    def stiffness(self, xi):
        return (1 - BETA * xi) ** -2 - 2 * self.alpha * xi

    def saturation(self) -> np.ndarray:
        """The liquid's density and the gas's."""
        def state(xi):
            free = 1 - BETA * xi
            return np.array([xi / free - self.alpha * xi**2, np.log(xi / free) + 1 / free - 2 * self.alpha * xi])
        return fsolve(lambda pair: state(pair[0]) - state(pair[1]), [10.0, 1.87], xtol=1e-13)


class Shooting:
    START = 1e-3

    def __init__(self, case: Case, tolerance: float):
        xi, gamma = hy.make_vars("xi", "gamma")
        system = [(xi, case.n * xi * gamma / case.stiffness(xi)), (gamma, -2 * gamma / hy.time - 3 * xi)]
        self.case, self.tolerance, events = case, tolerance, []
        if case.two_phase:
            self.liquid, self.gas = case.saturation()
            events = [hy.t_event(xi - self.liquid, direction=hy.event_direction.negative)]
        self.integrator = hy.taylor_adaptive(system, [1.0, 0.0], tol=tolerance, t_events=events)
        self.state = self.integrator.state

    def fly(self, centre: float, to: float) -> np.ndarray:
        fall = self.case.n * centre**2 / (2 * self.case.stiffness(centre)) * self.START**2
        self.integrator.time = self.START
        self.state[0], self.state[1] = centre - fall, -self.START * (centre - 0.6 * fall)
        self.integrator.propagate_until(to)
        if self.case.two_phase and self.integrator.time < to:
            self.interface, self.state[0] = self.integrator.time, self.gas
            self.integrator.reset_cooldowns()
            self.integrator.propagate_until(to)
        return self.state

    def solve(self) -> float:
        return brentq(lambda centre: self.fly(centre, 1.0)[1] + 1, *self.case.bracket, xtol=1e-15, rtol=max(self.tolerance, 1e-15))


class Collocation:
    """Starts from the true profile on 21 points a zone, with the density 0.1 % off, and has exact Jacobians."""

    def __init__(self, case: Case, tolerance: float, exact: Shooting):
        self.case, self.tolerance, self.mesh = case, tolerance, np.linspace(0, 1, 21)
        centre = exact.solve()
        def sample(radii):
            return np.array([exact.fly(centre, max(eta, exact.START)).copy() for eta in radii]).T * [[1.001], [1]]
        if case.two_phase:
            self.edge, self.saturation = exact.interface, case.saturation()
            self.guess = np.vstack([sample(self.mesh * self.edge * 0.99999), sample(1 - (1 - self.mesh) * (1 - self.edge) * 0.99999)])
        else:
            self.guess = sample(self.mesh)
        self.guess[1, 0] = 0

    def slope(self, xi, gamma):
        return self.case.n * xi * gamma / self.case.stiffness(xi)

    def slope_derivatives(self, xi, gamma):
        stiffness, bend = self.case.stiffness(xi), 2 * BETA * (1 - BETA * xi) ** -3 - 2 * self.case.alpha
        return self.case.n * gamma * (stiffness - xi * bend) / stiffness**2, self.case.n * xi / stiffness

    def solve(self) -> float:
        result = self.two_zones() if self.case.two_phase else self.one_zone()
        return result.y[0, 0] if result.success else float("nan")

    def one_zone(self):
        def jacobian(x, y):
            return np.array([self.slope_derivatives(*y), [np.full_like(x, -3), np.zeros_like(x)]])
        return solve_bvp(lambda x, y: np.array([self.slope(*y), -3 * y[0]]), lambda a, b: np.array([a[1], b[1] + 1]),
                         self.mesh, self.guess, S=np.diag([0.0, -2.0]), fun_jac=jacobian, tol=self.tolerance, max_nodes=10**5)

    def two_zones(self):
        def equations(x, y, p):
            core, shell, eta = p[0], 1 - p[0], p[0] + (1 - p[0]) * x
            return np.array([core * self.slope(*y[:2]), -3 * core * y[0], shell * self.slope(*y[2:]), -shell * (2 * y[3] / eta + 3 * y[2])])

        def jacobian(x, y, p):
            core, shell, eta = p[0], 1 - p[0], p[0] + (1 - p[0]) * x
            by_y = np.zeros((4, 4, x.size))
            by_y[0, :2], by_y[2, 2:] = core * np.array(self.slope_derivatives(*y[:2])), shell * np.array(self.slope_derivatives(*y[2:]))
            by_y[1, 0], by_y[3, 2], by_y[3, 3] = -3 * core, -3 * shell, -2 * shell / eta
            by_p = [self.slope(*y[:2]), -3 * y[0], -self.slope(*y[2:]), 2 * y[3] / eta**2 + 3 * y[2]]
            return by_y, np.array(by_p)[:, None]

        def conditions(a, b, p):
            return np.array([a[1], b[0] - self.saturation[0], a[2] - self.saturation[1], a[3] - b[1], b[3] + 1])
        return solve_bvp(equations, conditions, self.mesh, self.guess, p=[self.edge], S=np.diag([0.0, -2.0, 0.0, 0.0]),
                         fun_jac=jacobian, tol=self.tolerance, max_nodes=10**5)


@dataclass(frozen=True)
class Timing:
    exact: float
    call_heyoka: Callable[[], float]
    call_solve_bvp: Callable[[], float]


def measure(case: Case) -> Timing:
    exact = Shooting(case, 1e-15)
    exact.START = 1e-4
    centre = exact.solve()

    def fastest(solvers) -> Callable[[], float]:
        accurate = [solver for solver in solvers if abs(solver.solve() / centre - 1) <= ACCURACY]
        return min((solver.solve for solver in accurate[:2]), key=median_seconds)
    return Timing(centre, fastest(Shooting(case, 10.0**-k) for k in range(7, 13)),
                  fastest(Collocation(case, 10.0 ** (-k / 2), exact) for k in range(8, 19)))
