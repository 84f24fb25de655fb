"""What an analyst would write in pandas. Prints the median time in seconds, and the result."""
import json, statistics, sys, time
from pathlib import Path

import numpy as np
import pandas as pd

work, folder = sys.argv[1], Path(sys.argv[2])


def risk():
    prices = pd.read_csv(folder / "prices.csv", index_col=0, parse_dates=True)
    book = pd.read_csv(folder / "holdings.csv", index_col=0)["Market Value"].reindex(prices.columns)
    covariance = prices.pct_change().dropna().cov()
    np.linalg.eigvalsh(covariance)
    return float(np.sqrt(252 * book @ covariance @ book))


def join():
    read = lambda file: pd.read_csv(file, index_col=0, parse_dates=True)["Adj Close"]
    return int(pd.concat({file.stem: read(file) for file in folder.iterdir()}, axis=1).count().sum())


def kendall():
    returns = pd.DataFrame(np.fromfile(folder / "returns").reshape(100, -1).T)
    return float(returns.corr("kendall").to_numpy().sum())


durations = []
for _ in range(5):
    start = time.perf_counter()
    result = {"risk": risk, "join": join, "kendall": kendall}[work]()
    durations.append(time.perf_counter() - start)
print(json.dumps({"seconds": statistics.median(durations), "result": result}))
