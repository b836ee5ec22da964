site_name: lsndp
site_description: Design container shipping networks
strict: true
use_directory_urls: false
hooks: [tools/mkdocs_hooks.py]
plugins: [search]
extra_css: [style.css]
extra:
  generator: false

theme:
  name: material
  font: false # so that nothing is loaded from another host
  features: [navigation.tabs, navigation.sections, navigation.footer, content.code.copy]

markdown_extensions:
  - pymdownx.highlight: { pygments_lang_class: true }
  - pymdownx.superfences
  - toc: { permalink: true, toc_depth: 3 }

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - Tutorial: [install.md, tutorial.md, python.md]
  - Guides:
      - Planning:
          - mapping.md
          - changes.md
          - timetables.md
          - delays.md
          - planning.md
          - report.md
          - sales.md
          - weekly.md
      - Operating:
          - operations.md
          - feeds.md
          - approval.md
          - deployment.md
          - monitoring.md
          - versions.md
          - queries.md
  - Concepts: [model.md, cargo.md, search.md, agent.md, architecture.md]
  - Reference:
      - glossary.md
      - Interfaces: [commands.md, reference.md, database.md, views.md, environment.md]
      - Input: [columns.md, parameters.md, scenarios.md, formats.md, networks.md, distances.md]
      - The job: [settings.md, runs.md, stack.md, construction.md]
      - Measurements: [benchmarks.md, results.md]
      - CHANGELOG.md
