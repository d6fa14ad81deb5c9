title: Hill Street Garden
url: https://garden.example
baseurl: /garden
timezone: UTC
permalink: pretty
excerpt_separator: <!--more-->
exclude: [scratch.txt]
kramdown:
  input: GFM
  syntax_highlighter: rouge
sass:
  style: compressed
collections:
  plants:
    output: true
    permalink: /plants/:name/
    sort_by: height
defaults:
  - scope: { path: "", type: posts }
    values: { layout: post, author: ada }
  - scope: { path: "_plants/*.md" }
    values: { layout: default }
