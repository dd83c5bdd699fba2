"""Times POT for the `compare` command: one JSON request a line on standard input, one JSON reply a line on standard output."""

import json
import signal
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import ot

Array = np.ndarray
Method = Callable[[Array, Array, Array, float], Array]

# POT's default of 100,000 pivots stops short of the optimum on the larger problems.
PIVOTS = 1_000_000_000


def conditional_gradient(**limits: float) -> Method:
    return lambda a, b, c, lam: ot.optim.cg(
        a, b, c, 1 / lam, lambda p: np.sum(p * p), lambda p: 2 * p, numItermaxEmd=PIVOTS, **limits
    )


def smooth(solve: Callable[..., Array], **limits: float) -> Method:
    return lambda a, b, c, lam: solve(a, b, c, 2 / lam, reg_type="l2", **limits)


METHODS: dict[str, Method] = {
    "emd": lambda a, b, c, _: ot.emd(a, b, c, numItermax=PIVOTS),
    "cg": conditional_gradient(),
    "cg tight": conditional_gradient(numItermax=100_000, stopThr=1e-13, stopThr2=1e-13),
    "smooth-dual": smooth(ot.smooth.smooth_ot_dual),
    "smooth-dual tight": smooth(ot.smooth.smooth_ot_dual, numItermax=100_000, stopThr=1e-15),
    "smooth-semi-dual": smooth(ot.smooth.smooth_ot_semi_dual),
    "smooth-semi-dual tight": smooth(ot.smooth.smooth_ot_semi_dual, numItermax=100_000, stopThr=1e-15),
}


def give_up(*_: object) -> None:
    raise TimeoutError


def solve_cells(request: dict[str, Any], costs: Array, cells: Array) -> list[dict[str, float]]:
    """Solves cells in order until the cap interrupts one. Only POT's own call is timed."""
    results = []
    try:
        signal.setitimer(signal.ITIMER_REAL, request["cap"])
        for source, target in cells:
            lanes = costs
            if request["method"] != "emd":
                # ot.emd drops empty locales itself. The others have it done for them.
                lanes = np.ascontiguousarray(costs[source > 0][:, target > 0])
                source, target = source[source > 0], target[target > 0]
            start = time.perf_counter()
            plan = METHODS[request["method"]](source, target, lanes, request["lambda"])
            seconds = time.perf_counter() - start
            results.append({"seconds": seconds, "distance": float(np.vdot(plan, lanes))})
        signal.setitimer(signal.ITIMER_REAL, 0)
    except TimeoutError:
        pass
    return results


def main() -> None:
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGALRM, give_up)
    print(ot.__version__, flush=True)
    for line in sys.stdin:
        request = json.loads(line)
        size, numbers = request["size"], np.fromfile(request["path"])
        costs, cells = numbers[: size * size].reshape(size, size), numbers[size * size :].reshape(-1, 2, size)
        print(json.dumps(solve_cells(request, costs, cells)), flush=True)


if __name__ == "__main__":
    main()
