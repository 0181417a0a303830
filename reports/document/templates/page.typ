{# Each printed value becomes a reference into the JSON data, so none can be read as Typst markup. #}
{% macro badge(one) %}{% if one %}badge({{ one.text }}, {{ one.strong }}){% else %}none{% endif %}{% endmacro %}
{% macro cell(one) %}
{% if one|kind == "Badge" %}{{ badge(one) }}{% elif one|kind == "Link" and one.anchor in anchors %}link(label({{ one.anchor }}), fit({{ one.text }})){% elif one|kind == "Link" %}fit({{ one.text }}){% else %}fit({{ one }}){% endif %}
{% endmacro %}
{% macro show(blocks, wide=false) %}
{% for block in blocks %}
{% set kind = block|kind %}
{% if kind == "Heading" %}
{% if block.new_page %}
pagebreak(weak: true)
{% endif %}
heading(level: {{ block.level }}, {{ block.text }})
{% elif kind == "Paragraph" %}
paragraph({{ block.text }}, {{ block.small }})
{% elif kind == "Notice" %}
notice({{ block.title }}, {{ block.text }})
{% elif kind == "Items" %}
items({{ block.title }}, {{ block.items|list }}, {{ block.numbered }})
{% elif kind == "Facts" %}
facts({{ block.title }}, {{ block.pairs|list }}, {{ wide }})
{% elif kind == "KeyFigures" %}
key-figures(
{% for one in block.figures %}
  key-figure({{ badge(one.badge) }}, {{ one.label }}, {{ one.value }}, {{ one.detail }}),
{% endfor %}
)
{% elif kind == "Table" and block.narrow and block.rows|length > 10 %}
{{ show([block.in_halves()]) }}
{% elif kind == "Table" %}
data-table(
  {{ block.columns|map(attribute="title")|list }},
  {{ block.columns|map(attribute="width")|list }},
  {{ block.columns|map(attribute="numeric")|list }},
{% for row in block.rows %}
  {% for one in row %}{{ cell(one) }}, {% endfor %}

{% endfor %}
)
{% elif kind == "Figure" %}
drawing({{ block.svg }}, {{ block.caption }}, {{ block.description }})
{% elif kind == "Card" %}
card({{ badge(block.badge) }}, {{ block.title }}, {{ block.subtitle }}, {{ block.anchor }}, {{ block|is_long }}, (
{% for panel in block.panels %}
({{ panel.width }}, {
{{ show(panel.blocks) }}
}),
{% endfor %}
), {
{{ show(block.below) }}
})
{% endif %}
{% endfor %}
{% endmacro %}
#let values = json(bytes(sys.inputs.values))
{% include "style.typ" %}

#show: report.with({{ document.title }}, {{ document.subtitle }}, {{ document.footer }}, {{ document.language }})
#{
{{ show(blocks, wide=true) }}
}
