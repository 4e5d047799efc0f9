"""Tag JSON Lines on Spark: spark-submit examples/tag_on_spark.py INPUT OUTPUT [MODEL]"""

import sys

from pyspark.sql import SparkSession
from pyspark.sql.functions import udf

import tokid


def main(source: str, target: str, model_name: str = "newsletter") -> None:
    spark = SparkSession.builder.appName("tokid").getOrCreate()
    model = spark.sparkContext.broadcast(tokid.load(model_name))  # sent to each executor once

    @udf("array<struct<start: int, end: int, label: string, text: string>>")
    def tag(text):
        return [(span.start, span.end, span.label, span.text) for span in model.value.tag(text or "")]

    spark.read.json(source, mode="FAILFAST").withColumn("spans", tag("text")).write.json(target)
    spark.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
