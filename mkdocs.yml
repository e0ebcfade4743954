site_name: exactvote
use_directory_urls: false
exclude_docs: tools/
hooks: [docs/tools/site.py]
validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn
theme:
  name: material
  font: false # nothing is fetched
  palette: { primary: blue grey }
  features: [navigation.sections, navigation.footer, content.code.copy, search.highlight]
extra_css: [site.css]
markdown_extensions:
  - toc: { permalink: true }
  - pymdownx.arithmatex: { generic: true }
  - pymdownx.highlight
  - pymdownx.superfences
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          options:
            extensions: [docs/tools/examples.py]
            heading_level: 3
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            show_overloads: false
            separate_signature: true
            inherited_members: false
            docstring_section_style: list
            docstring_options: { warn_unknown_params: false, warnings: false }
nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - Calculator: calculator.html
  - Guides:
      - accession.md
      - panels.md
      - float.md
      - counties.md
      - token-vote.md
      - refereeing.md
      - explore.md
  - Explanations:
      - indices.md
      - method.md
      - bounds.md
      - proof.md
      - kurth-2007.md
      - council-2026.md
      - performance.md
  - Reference:
      - commands.md
      - all-commands.md
      - api.md
      - all-functions.md
      - input.md
      - chances.md
      - changes.md
      - partners.md
      - structure.md
      - verification.md
      - limits.md
      - citing.md
      - development.md
