"""Let MkDocs build pages that are also read as plain Markdown in the repository.

A page may link to a file beside ``docs/``, such as the changelog. The site gets a copy.
"""

import re
from pathlib import Path
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Add the files that the pages link to. A missing one is left for MkDocs to report."""
    root = Path(config.docs_dir).parent
    text = "".join(page.content_string for page in files.documentation_pages())
    for name in sorted(set(re.findall(r"\]\(\.\./([^)#]+)", text))):
        if (root / name).is_file():
            files.append(File.generated(config, name, abs_src_path=str(root / name)))
    return files


def on_page_markdown(markdown: str, **_: Any) -> str:
    """Point links at those copies, and unescape the bars of code, which only GitHub needs."""
    markdown = re.sub(r"\]\((\.\.|docs)/", "](", markdown)
    return re.sub(r"`[^`\n]+`", lambda code: code[0].replace(r"\|", "|"), markdown)
