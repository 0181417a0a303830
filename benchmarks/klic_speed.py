"""Processor time and peak memory of reading a made-up KLIC delivery, against 5 s and 500 MB for 30 MB.

python benchmarks/klic_speed.py
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

HEAD = """<gml:FeatureCollection xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:xlink="http://www.w3.org/1999/xlink"
xmlns="http://www.geostandaarden.nl/imkl/wibon"><gml:featureMember><Utiliteitsnet gml:id="net">
<thema xlink:href="Thema/water"/></Utiliteitsnet></gml:featureMember>"""
# Nothing but pipes. In a real delivery most features are cables and annotations, which are skipped.
PIPE = """<gml:featureMember><Waterleiding gml:id="nl.imkl-made-up.pipe{n}">
<beginLifespanVersion>2016-07-08T00:00:00+02:00</beginLifespanVersion><inspireId><Identifier>
<localId>made-up.pipe{n}</localId><namespace>nl.imkl</namespace></Identifier></inspireId>
<inNetwork xlink:href="net"/><link xlink:href="nl.imkl-made-up.link{n}"/>
<currentStatus xlink:href="http://inspire.ec.europa.eu/codelist/ConditionOfFacilityValue/functional"/>
<validFrom>{year}-01-01T00:00:00+01:00</validFrom><verticalPosition>underground</verticalPosition>
<pipeDiameter uom="urn:ogc:def:uom:OGC::mm">110</pipeDiameter><label>110 PVC</label>
<waterType xlink:href="http://inspire.ec.europa.eu/codelist/WaterTypeValue/potable"/></Waterleiding></gml:featureMember>
<gml:featureMember><UtilityLink gml:id="nl.imkl-made-up.link{n}">
<beginLifespanVersion>2016-07-08T00:00:00+02:00</beginLifespanVersion><inspireId><Identifier>
<localId>made-up.link{n}</localId><namespace>nl.imkl</namespace></Identifier></inspireId><inNetwork xlink:href="net"/>
<centrelineGeometry><gml:LineString srsName="urn:ogc:def:crs:EPSG::28992">
<gml:posList>{x}.125 430000.250 {x}.625 430001.500 {x}.875 430003.750</gml:posList></gml:LineString>
</centrelineGeometry><fictitious>false</fictitious></UtilityLink></gml:featureMember>"""


def write_delivery(path: Path, size_mb: float) -> None:
    with path.open("w", encoding="utf-8") as stream:
        size, number = stream.write(HEAD), 0
        while size < size_mb * 1e6:
            size += stream.write(PIPE.format(n=number, year=1950 + number % 60, x=100_000 + number))
            number += 1
        stream.write("</gml:FeatureCollection>")


def peak_mb() -> float:
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)


def measure(path: Path) -> None:
    from dijkfilter.datasets.klic.read import read_klic

    started = time.process_time()
    pipes = len(read_klic(path))
    print(pipes, time.process_time() - started, peak_mb())


def main() -> None:
    seconds = {}
    with tempfile.TemporaryDirectory() as folder:
        for size_mb in (3, 30):
            path = Path(folder, "made-up.xml")
            write_delivery(path, size_mb)
            # A fresh process each time, so that the peak is its own.
            output = subprocess.run([sys.executable, __file__, path], capture_output=True, check=True).stdout
            pipes, seconds[size_mb], memory_mb = map(float, output.split())
            print(f"{size_mb} MB, {pipes:,.0f} pipes: {seconds[size_mb]:.2f} s, {memory_mb:.0f} MB")
    print(f"{seconds[30] / 5:.2f} of the time allowed; ten times the input takes {seconds[30] / seconds[3]:.1f} times")


if __name__ == "__main__":
    if sys.argv[1:]:
        measure(Path(sys.argv[1]))
    else:
        main()
