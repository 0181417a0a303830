#let (ink, muted, accent, alert) = (rgb("1c2530"), rgb("56616e"), rgb("17456b"), rgb("a3320b"))
#let (rule, tint) = (0.4pt + rgb("c9d0d8"), rgb("eef2f6"))

// Lets a word that is wider than its place break anywhere. Measuring is slow, so short words skip it.
#let long-word = regex("\\S{13}")
#let very-long-word = regex("\\S{18}")
#let broken(words) = layout(room => words.split(" ").map(word => {
  if word.len() > 12 and measure(word).width > room.width { word.clusters().map(box).join() } else { word }
}).join(" "))
#let fit(words) = if words.contains(long-word) { broken(words) } else { words }
#let fit-wide(words) = if words.contains(very-long-word) { broken(words) } else { words }

#let quiet(body) = text(size: 0.9em, fill: muted, body)
#let caption(title) = if title != "" {
  block(sticky: true, below: 0.55em, text(weight: "bold", fill: muted, title))
}

#let badge(words, filled) = box(
  inset: (x: 0.4em),
  outset: (y: 0.22em),
  radius: if filled { 0pt } else { 1em },
  fill: if filled { alert } else { white },
  stroke: 0.5pt + if filled { alert } else { accent },
  text(weight: "bold", fill: if filled { white } else { accent }, words),
)

// A small paragraph explains what follows it, so it stays on that page.
#let paragraph(words, small) = block(sticky: small, if small { quiet(fit-wide(words)) } else { fit-wide(words) })

#let notice(title, words) = block(width: 100%, fill: tint, stroke: (left: 2.5pt + accent), inset: 8pt, {
  block(sticky: true, below: 0.7em, strong(title))
  fit-wide(words)
})

#let items(title, entries, numbered) = {
  caption(title)
  if entries.len() > 0 { (if numbered { enum } else { list })(..entries.map(fit-wide)) }
}

#let facts(title, pairs, wide) = {
  caption(title)
  grid(columns: (1fr, if wide { 2fr } else { 1fr }), column-gutter: 4pt, row-gutter: 0.55em,
    ..pairs.map(((name, value)) => (text(fill: muted, fit-wide(name)), fit(value))).flatten())
}

#let key-figure(mark, name, value, detail) = stack(
  spacing: 7pt, [#mark#h(4pt)#name], text(size: 15pt, weight: "bold", fit(value)), quiet(fit(detail)),
)
#let key-figures(..figures) = block(breakable: false, grid(
  columns: figures.pos().map(_ => 1fr), column-gutter: 7pt, inset: 8pt, stroke: rule, ..figures,
))

#let data-table(titles, widths, numeric, ..cells) = {
  set text(size: 6.6pt)
  table(
    columns: widths.map(width => width * 1fr),
    align: numeric.map(is-number => if is-number { right } else { left }),
    inset: numeric.map(is-number => (left: 2pt, right: if is-number { 6pt } else { 4pt }, y: 3.2pt)),
    stroke: (_, _) => (bottom: rule),
    fill: (_, row) => if row == 0 { tint },
    table.header(..titles.map(title => table.cell(align: bottom, strong(title)))),
    ..cells,
  )
}

#let drawing(svg, words, description) = block(breakable: false, {
  block(below: 3pt, image(bytes(svg), format: "svg", width: 100%, alt: description))
  quiet(fit-wide(words))
})

#let card(mark, title, subtitle, anchor, is-long, panels, below) = block(
  width: 100%, stroke: rule, breakable: is-long, spacing: 7pt,
  {
    set text(size: 6.8pt)
    set par(leading: 0.5em, spacing: 0.9em)
    let bar = block(width: 100%, fill: tint, inset: 5pt, below: 0pt, sticky: true, grid(
      columns: (auto, 1fr, auto), column-gutter: 5pt,
      text(size: 8pt, mark), text(size: 8pt, weight: "bold", fit-wide(title)), text(fill: muted, subtitle),
    ))
    if anchor == "" { bar } else [#bar#label(anchor)]
    block(inset: 5pt, above: 0pt, {
      grid(columns: panels.map(((width, _)) => width * 1fr), column-gutter: 7pt, ..panels.map(array.last))
      below
    })
  },
)

#let report(title, subtitle, footer, language, body) = {
  set document(title: title)
  set text(font: "DejaVu Sans", size: 8.2pt, fill: ink, lang: language, ligatures: false)
  set page(paper: "a4", margin: (x: 15mm, top: 14mm, bottom: 17mm), footer: text(size: 6.5pt, fill: muted, grid(
    columns: (1fr, auto), footer, context counter(page).display("1 / 1", both: true),
  )))
  show heading: set text(fill: accent)
  show heading: set block(above: 1.5em, below: 0.8em)
  show heading.where(level: 1): set text(size: 11.5pt)
  show heading.where(level: 2): set text(size: 9pt)
  block(width: 100%, stroke: (bottom: 1.2pt + accent), inset: (bottom: 8pt), {
    block(below: 9pt, text(size: 17pt, weight: "bold", fill: accent, title))
    text(fill: muted, fit-wide(subtitle))
  })
  body
}
