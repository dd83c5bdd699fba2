"""Prints the mean seconds of POT's ot.emd over the first cells of a benchmark catalogue, and the sum of their distances."""

import csv
import itertools
import sys
import time

import numpy as np
import ot

EARTH_RADIUS_KM = 6371.0088


def read_shares(path: str, cells: int, locales: int) -> np.ndarray:
    with open(path, newline="") as file:
        rows = itertools.islice(csv.reader(file), 1, 1 + cells * locales)
        demand = np.array([float(row[3]) for row in rows]).reshape(cells, locales)
    return demand / demand.sum(axis=1, keepdims=True)


def read_costs(path: str) -> np.ndarray:
    latitude, longitude = np.radians(np.loadtxt(path, delimiter=",", skiprows=1, usecols=(1, 2), unpack=True))
    haversine = (
        np.sin((latitude[:, None] - latitude) / 2) ** 2
        + np.outer(np.cos(latitude), np.cos(latitude)) * np.sin((longitude[:, None] - longitude) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine))


def main(folder: str, cells: int) -> None:
    costs = read_costs(f"{folder}/locales.csv")
    forecasts = read_shares(f"{folder}/forecasts.csv", cells, len(costs))
    actuals = read_shares(f"{folder}/actuals.csv", cells, len(costs))
    seconds = distances = 0.0
    for forecast, actual in zip(forecasts, actuals):
        started = time.perf_counter()
        plan = ot.emd(forecast, actual, costs, numItermax=10**9)
        seconds += time.perf_counter() - started
        distances += float((plan * costs).sum())
    print(seconds / cells, distances)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
