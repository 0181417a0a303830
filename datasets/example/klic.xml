<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up KLIC delivery, cut down to what dijkfilter reads. None of these pipes exists. -->
<gml:FeatureCollection xmlns:gml="http://www.opengis.net/gml/3.2" xmlns:xlink="http://www.w3.org/1999/xlink"
    xmlns="http://www.geostandaarden.nl/imkl/wibon">
  <gml:featureMember>
    <Utiliteitsnet gml:id="water-net"><thema xlink:href="Thema/water"/></Utiliteitsnet>
  </gml:featureMember>
  <gml:featureMember>
    <Utiliteitsnet gml:id="gas-net"><thema xlink:href="Thema/gasLageDruk"/></Utiliteitsnet>
  </gml:featureMember>
  <gml:featureMember>
    <Waterleiding gml:id="water-1">
      <inNetwork xlink:href="water-net"/><link xlink:href="water-1-line"/>
      <validFrom>1988-06-01T00:00:00</validFrom><buismateriaalType xlink:href="PipeMaterialTypeIMKLValue/PVC"/>
      <pipeDiameter uom="urn:ogc:def:uom:OGC::mm">110</pipeDiameter><pressure uom="urn:ogc:def:uom:OGC::bar">4</pressure>
    </Waterleiding>
  </gml:featureMember>
  <gml:featureMember>
    <UtilityLink gml:id="water-1-line"><centrelineGeometry><gml:LineString srsName="urn:ogc:def:crs:EPSG::28992">
      <gml:posList>152325.26 423841.02 152293.27 423826.62 152184.13 423777.19 152075.31 423728.84 152052.78 423719.28</gml:posList>
    </gml:LineString></centrelineGeometry></UtilityLink>
  </gml:featureMember>
  <gml:featureMember>
    <Waterleiding gml:id="water-2">
      <inNetwork xlink:href="water-net"/><link xlink:href="water-2-line"/>
      <validFrom>2004-06-01T00:00:00</validFrom><buismateriaalType xlink:href="PipeMaterialTypeIMKLValue/PE"/>
      <pipeDiameter uom="urn:ogc:def:uom:OGC::mm">160</pipeDiameter><pressure uom="urn:ogc:def:uom:OGC::bar">4</pressure>
    </Waterleiding>
  </gml:featureMember>
  <gml:featureMember>
    <UtilityLink gml:id="water-2-line"><centrelineGeometry><gml:LineString srsName="urn:ogc:def:crs:EPSG::28992">
      <gml:posList>152039.84 423698.58 151971.46 423669.55 151861.24 423625.76 151782.11 423596.53</gml:posList>
    </gml:LineString></centrelineGeometry></UtilityLink>
  </gml:featureMember>
  <gml:featureMember>
    <Waterleiding gml:id="water-3">
      <inNetwork xlink:href="water-net"/><link xlink:href="water-3-line"/>
      <validFrom>1962-06-01T00:00:00</validFrom><buismateriaalType xlink:href="PipeMaterialTypeIMKLValue/asbestcement"/>
      <pipeDiameter uom="urn:ogc:def:uom:OGC::mm">100</pipeDiameter><pressure uom="urn:ogc:def:uom:OGC::bar">4</pressure>
    </Waterleiding>
  </gml:featureMember>
  <gml:featureMember>
    <UtilityLink gml:id="water-3-line"><centrelineGeometry><gml:LineString srsName="urn:ogc:def:crs:EPSG::28992">
      <gml:posList>152346.61 423793.61 152314.67 423779.23 152205.41 423729.75 152164.35 423711.50</gml:posList>
    </gml:LineString></centrelineGeometry></UtilityLink>
  </gml:featureMember>
  <gml:featureMember>
    <OlieGasChemicalienPijpleiding gml:id="gas-1">
      <inNetwork xlink:href="gas-net"/><link xlink:href="gas-1-line"/>
      <validFrom>1999-06-01T00:00:00</validFrom><buismateriaalType xlink:href="PipeMaterialTypeIMKLValue/PE"/>
      <pipeDiameter uom="urn:ogc:def:uom:OGC::mm">63</pipeDiameter><pressure uom="urn:ogc:def:uom:OGC::bar">0.1</pressure>
    </OlieGasChemicalienPijpleiding>
  </gml:featureMember>
  <gml:featureMember>
    <UtilityLink gml:id="gas-1-line"><centrelineGeometry><gml:LineString srsName="urn:ogc:def:crs:EPSG::28992">
      <gml:posList>152288.61 423800.36 152193.13 423757.12 152084.08 423708.66 151974.50 423662.15 151864.10 423618.29 151831.79 423606.35</gml:posList>
    </gml:LineString></centrelineGeometry></UtilityLink>
  </gml:featureMember>
  <gml:featureMember>
    <OlieGasChemicalienPijpleiding gml:id="gas-2">
      <inNetwork xlink:href="gas-net"/><link xlink:href="gas-2-line"/>
      <validFrom>2011-06-01T00:00:00</validFrom><buismateriaalType xlink:href="PipeMaterialTypeIMKLValue/PE"/>
      <pipeDiameter uom="urn:ogc:def:uom:OGC::mm">110</pipeDiameter><pressure uom="urn:ogc:def:uom:OGC::bar">0.1</pressure>
    </OlieGasChemicalienPijpleiding>
  </gml:featureMember>
  <gml:featureMember>
    <UtilityLink gml:id="gas-2-line"><centrelineGeometry><gml:LineString srsName="urn:ogc:def:crs:EPSG::28992">
      <gml:posList>152171.65 423695.05 152103.20 423664.63 151992.74 423617.75 151895.15 423578.98</gml:posList>
    </gml:LineString></centrelineGeometry></UtilityLink>
  </gml:featureMember>
  <gml:featureMember>
    <OlieGasChemicalienPijpleiding gml:id="gas-3">
      <inNetwork xlink:href="gas-net"/><link xlink:href="gas-3-line"/>
      <validFrom>2015-06-01T00:00:00</validFrom><buismateriaalType xlink:href="PipeMaterialTypeIMKLValue/PE"/>
      <pipeDiameter uom="urn:ogc:def:uom:OGC::mm">63</pipeDiameter><pressure uom="urn:ogc:def:uom:OGC::bar">0.1</pressure>
    </OlieGasChemicalienPijpleiding>
  </gml:featureMember>
  <gml:featureMember>
    <UtilityLink gml:id="gas-3-line"><centrelineGeometry><gml:LineString srsName="urn:ogc:def:crs:EPSG::28992">
      <gml:posList>152309.66 423875.67 152277.63 423861.25 152168.58 423811.86 152060.18 423763.70 151951.70 423717.66 151948.20 423716.27</gml:posList>
    </gml:LineString></centrelineGeometry></UtilityLink>
  </gml:featureMember>
</gml:FeatureCollection>
