site_name: gpm-catalog
theme:
  name: readthedocs
  highlightjs: false
hooks:
  - scripts/site_hooks.py
markdown_extensions:
  - tables
validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn
nav:
  - Home: index.md
  - tutorial.md
  - paper.md
  - distinguishability.md
  - five-states.md
  - two-way.md
  - success.md
  - thresholds.md
  - certificates.md
  - open-problems.md
  - mathematics.md
  - glossary.md
  - bibliography.md
  - commands.md
  - formats.md
  - python.md
  - reference.md
  - database.md
  - web.md
  - building.md
  - performance.md
  - architecture.md
