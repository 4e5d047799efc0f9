"""The Spark recipe, where pyspark and Java are installed."""

import json
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

import tokid

RECIPE = Path(__file__).parents[2] / "examples" / "tag_on_spark.py"


@pytest.mark.skipif(not (find_spec("pyspark") and shutil.which("java")), reason="needs pyspark and Java")
def test_spark_gives_the_records_of_the_library(tmp_path):
    texts = [f"😀 Write to desk{number}@example.org by {number + 1} May 2021." for number in range(20)]
    lines = (json.dumps({"id": number, "text": text}) + "\n" for number, text in enumerate(texts))
    (tmp_path / "in.jsonl").write_text("".join(lines))
    settings = {
        "PYSPARK_PYTHON": sys.executable,
        "PYSPARK_SUBMIT_ARGS": "--master local[2] --conf spark.ui.enabled=false pyspark-shell",
        "SPARK_LOCAL_IP": "127.0.0.1",
    }
    command = [sys.executable, RECIPE, "in.jsonl", "out"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | settings, check=True, timeout=300)

    documents = [document for part in tmp_path.glob("out/part-*") for document in tokid.read_corpus(part)]
    documents.sort(key=lambda document: document.extra["id"])
    model = tokid.load("newsletter")
    assert all(document.spans for document in documents)
    assert [(d.text, list(d.spans)) for d in documents] == [(text, list(model.tag(text))) for text in texts]
