extends: default-with-font-fallbacks
page:
  size: A5
  margin: [20mm, 15mm, 20mm, 15mm]
  background-color: FFFEF8
base:
  font-size: 10
  text-align: left
heading:
  font-color: 2A7F3B
  h2:
    font-size: round($base-font-size * 1.8)
    text-transform: uppercase
    border-width: [0, 0, 1, 0]
    border-color: $heading-font-color
title-page:
  logo:
    image: image:beds.svg[pdfwidth=40%]
role:
  warm:
    font-color: [0, 70, 90, 10]
    font-style: bold
table:
  body:
    stripe-background-color: EEF5EE
header:
  height: 15mm
  recto:
    right:
      content: "{chapter-title}"
  verso:
    left:
      content: image:soil.png[pdfwidth=5mm]
footer:
  recto:
    right:
      content: "{section-or-chapter-title} | *{page-number}* of {page-count}"
