// The layout of the PDF report. Every word of it comes from report.json, as data and never as markup.

#let report = json("report.json")
#let look = report.look
#let cover = report.cover
#let (ink, grey, accent, rule, tint) = (look.ink, look.grey, look.accent, look.rule, look.tint).map(rgb)
#let small = look.small * 1pt

#set document(title: cover.title + ": " + cover.site, author: cover.author)
#set text(font: look.fonts, size: look.size * 1pt, fill: ink, lang: "en", ligatures: false, hyphenate: false)
#set text(top-edge: 0.75em, bottom-edge: -0.25em)
#set par(leading: 0.28em, spacing: 0.7em)
#set list(indent: 4pt, body-indent: 7pt, spacing: 0.45em, marker: text(accent)[•])
#set page(
  width: look.width * 1pt,
  height: look.height * 1pt,
  margin: (x: look.side * 1pt, top: look.top * 1pt, bottom: look.bottom * 1pt),
)

#show heading: set text(fill: accent, weight: "bold")
#show heading.where(level: 1): set text(size: 17pt)
#show heading.where(level: 1): set block(above: 24pt, below: 9pt)
#show heading.where(level: 2): set text(size: 12.5pt)
#show heading.where(level: 2): set block(above: 16pt, below: 6pt)
#show heading.where(level: 3): set text(size: look.size * 1pt)
#show heading.where(level: 3): set block(above: 12pt, below: 5pt)
#show outline.entry.where(level: 1): set block(above: 10pt)
#show outline.entry.where(level: 1): set text(weight: "bold")
#set outline.entry(fill: text(grey, weight: "regular", repeat(gap: 2pt)[.]))

#let caption(name, title) = text(size: 9.5pt, weight: "bold")[#text(accent, name) #title]
#let under(note) = text(size: small, fill: grey, note)

#let title(part) = {
  if part.new_page { pagebreak(weak: true) }
  let numbering = if part.number == "" { none } else { (..) => part.number + h(0.3em) }
  heading(level: part.level, numbering: numbering, outlined: part.level <= 2, part.text)
}

// A number stays on one line with its unit.
#let prose(words) = {
  show regex("[0-9][0-9,.]* (m/s|km/h|W/m²|kg/m³|MWh/year|m\\b)"): box
  words
}

#let paragraph(part) = block(sticky: part.introduces, par({
  if part.lead != "" { strong(part.lead) + " " }
  prose(part.text)
}))

#let caution(part) = block(
  width: 100%,
  breakable: false,
  spacing: 6pt,
  inset: (x: 8pt, y: 4.5pt),
  fill: rgb(look.warning_tint),
  stroke: (left: 2pt + rgb(look.warning)),
  text(size: 9.5pt)[#strong(part.lead) #prose(part.text)],
)

#let bullets(part) = {
  set text(size: small) if part.small
  list(..part.items.map(prose))
}

#let cards(part) = block(breakable: false, above: 9pt, below: 10pt, grid(
  columns: (1fr,) * part.per_row,
  gutter: 3pt,
  inset: (left: 7pt, right: 3pt, y: 6pt),
  ..part.items.map(((label, value, unit, details)) => grid.cell(fill: tint, stack(
    spacing: 2.5pt,
    text(size: small, fill: grey, label),
    text(weight: "bold", fill: accent, text(size: part.size * 1pt, value) + text(size: small, unit)),
    ..details.map(detail => text(size: 8pt, fill: grey, detail)),
  ))),
))

#let tabulated(part) = block(breakable: not part.short, above: 12pt, below: 12pt, {
  let count = part.widths.len()
  let cells((texts, bold)) = {
    let shown = if bold { texts.map(strong) } else { texts }
    if texts.len() < count {
      let reason = text(grey, shown.pop())
      shown.push(table.cell(colspan: count - shown.len(), align: left, reason))
    }
    shown
  }
  let name = "Table " + str(part.number) + if part.continued { " (continued)." } else { "." }
  block(sticky: true, below: 4pt, caption(name, part.title))
  set text(size: part.size * 1pt)
  set par(leading: 0.15em)
  set table.cell(breakable: false)
  table(
    columns: part.widths.map(width => width * 1pt),
    inset: part.indents.map(indent => (left: (look.padding + indent) * 1pt, right: look.padding * 1pt, y: 2.6pt)),
    align: (x, y) => (if part.numeric.at(x) { right } else { left }) + (if y == 0 { bottom } else { top }),
    fill: (x, y) => if y == 0 { tint },
    stroke: (x, y) => (top: if y <= 1 { 0.7pt + accent } else { 0.4pt + rule }, bottom: 0.4pt + rule),
    table.header(..part.header.map(label => text(accent, strong(label))), table.hline(stroke: 0.7pt + accent)),
    ..part.rows.map(cells).flatten(),
  )
  if part.note != "" { block(above: 4pt, under(part.note)) }
})

#let picture(part) = block(breakable: false, above: 12pt, below: 12pt, {
  let number = str(part.number)
  image(number + ".svg", width: report.figure_widths.at(number) * 1pt, alt: part.title)
  block(above: 4pt, caption("Figure " + number + ".", part.title))
  if part.note != "" { block(above: 3pt, under(part.note)) }
})

#let contents(part) = {
  pagebreak(weak: true)
  outline(title: "Contents", depth: 2)
  pagebreak(weak: true)
}

#page({
  block(height: 170pt, width: 100%, if cover.logo != none {
    align(right, image("logo.svg", width: cover.logo * 1pt, alt: "Logo"))
  })
  block(below: 10pt, text(size: 17pt, fill: grey, cover.title))
  block(below: 14pt, text(size: cover.site_size * 1pt, weight: "bold", fill: accent, cover.site_lines))
  line(length: 100%, stroke: 1.5pt + accent)
  v(22pt)
  set text(size: 11.5pt)
  grid(
    columns: (look.cover_label * 1pt, 1fr),
    row-gutter: 9pt,
    ..cover.facts.map(((label, value)) => (text(grey, label), value)).flatten(),
  )
})

#set page(
  header: text(size: small, fill: grey, cover.header),
  footer: context text(size: small, fill: grey, grid(
    columns: (1fr, auto),
    inset: (top: 5pt),
    stroke: (top: 0.4pt + rule),
    cover.footer,
    [Page #counter(page).display() of #counter(page).final().first()],
  )),
)

#let printers = (
  Title: title,
  Paragraph: paragraph,
  Caution: caution,
  Bullets: bullets,
  Cards: cards,
  Grid: tabulated,
  Picture: picture,
  Contents: contents,
)
#for part in report.parts { printers.at(part.kind)(part) }
