"""A pandas frame of prices in, and a frame of scenarios out. Start the service, then: python examples/stress.py"""

import json
import sys
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import pandas as pd


def stress(prices, weights, url="http://localhost:3000", **study):
    """`prices` has dates down and assets across. `weights` is by asset. `study` takes the fields of /stress/var."""
    prices = prices.sort_index()[weights.index]
    request = {
        "assetsNames": [str(name) for name in prices.columns],
        "dates": list(prices.index.strftime("%Y-%m-%d")),
        # One list for each asset, with None for a gap: NaN is not JSON.
        "assetsPrices": prices.astype(object).where(prices.notna(), None).T.values.tolist(),
        "assetsWeights": weights.tolist(),
        "includeMatrices": False,
        **study,
    }
    call = Request(f"{url}/stress/var", json.dumps(request).encode(), {"Content-Type": "application/json"})
    try:
        with urlopen(call) as response:
            answer = json.load(response)
    except HTTPError as refusal:
        raise ValueError(json.load(refusal)["detail"]) from None
    for warning in answer["warnings"]:
        if warning["level"] == "caution":
            print("Caution:", warning["message"], file=sys.stderr)
    rows = [{"name": "Today", **answer["baseline"]}, *answer["scenarios"]]
    return pd.DataFrame(rows).set_index("name")[["valueAtRisk", "expectedShortfall"]]


if __name__ == "__main__":
    here = Path(__file__).parent
    prices = pd.read_csv(here / "prices.csv", index_col="Date", parse_dates=True)
    weights = pd.read_csv(here / "holdings.csv").groupby("Asset")["Market Value"].sum()
    study = {"scenarios": "standard", "sample": {"last": 104}, "confidenceLevel": 0.99, "horizonDays": 10}
    print(stress(prices, weights, *sys.argv[1:], **study).round().to_csv(), end="")
