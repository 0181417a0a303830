"""Our factors against those that D-Stability stored, for each .stix file in and under a folder.

python benchmarks/stix_agreement.py FOLDER

The search is not shown the stored surface, although `dijkfilter stability` would fall back on it.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from dijkfilter.analysis.stability.calculations import recalculate
from dijkfilter.datasets.stix import read_stix

ALLOWED_ABOVE = {"on the stored surface": 0.01, "own search": 0.02}


def difference(ours: float | None, stored: float) -> float:
    return np.nan if ours is None else ours / stored - 1


def main(folder: str) -> None:
    print("| file | calculation | D-Stability | on the stored surface | own search |")
    print("|---|---|--:|--:|--:|")
    rows = []
    for path in sorted(Path(folder).rglob("*.stix")):
        for calculation in read_stix(path):
            if stored := calculation.stored_factor:
                same = recalculate(calculation, surface="stored").factor
                blind = replace(calculation, stored_surface=None)
                searched = recalculate(blind).factor if calculation.search else None
                rows.append((difference(same, stored), difference(searched, stored)))
                cells = ("-" if np.isnan(share) else f"{share:+.2%}" for share in rows[-1])
                print("|", " | ".join((path.name, calculation.name, f"{stored:.3f}", *cells)), "|")
    print(f"{len(rows)} stored results")
    for (name, allowed), shares in zip(ALLOWED_ABOVE.items(), np.array(rows).T, strict=True):
        known = shares[~np.isnan(shares)]
        least, low, median, high, most = np.percentile(known, [0, 10, 50, 90, 100])
        print(f"{name}: {len(known)} get a factor, and {(known > allowed).sum()} are over {allowed:.0%} above")
        print(f"  least {least:+.2%}, 10% {low:+.2%}, median {median:+.2%}, 90% {high:+.2%}, most {most:+.2%}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
