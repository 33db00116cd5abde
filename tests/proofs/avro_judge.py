"""Says whether each reader can read each writer's data, by Apache's Python package `avro`.

The input is a JSON list of pairs of schemas, each with `old` and `new`. For each pair, the output
has `old` and `new` too, which say whether a reader of that version fails on the other's data.
With `--unchanged`, the package judges without the two corrections below.
"""

import json
import sys
import warnings

from avro import compatibility, schema
from avro.compatibility import SchemaCompatibilityType, SchemaIncompatibilityType


class CorrectedChecker(compatibility.ReaderWriterCompatibilityChecker):
    def calculate_compatibility(self, reader, writer, location):
        # The package passes if any branch can read a type. A real reader chooses one by its name.
        if reader.type == "union" and writer.type != "union":
            for rule in (has_same_name, has_alias, has_same_short_name, self.promotes):
                for branch in reader.schemas:
                    if rule(branch, writer):
                        return self.get_compatibility(branch, writer)
            return failure(location)

        # The package does not look at logical types, not even at a decimal's scale.
        meanings = {side.props.get("meaning") for side in (reader, writer)} - {None}
        if len(meanings) == 2:
            return failure(location)
        return super().calculate_compatibility(reader, writer, location)

    def promotes(self, reader, writer):
        if reader.type not in compatibility.PRIMITIVE_TYPES:
            return False
        return is_compatible(super().calculate_compatibility(reader, writer, []))


def has_same_kind(reader, writer):
    return reader.type == writer.type and reader.props.get("size") == writer.props.get("size")


def has_same_name(reader, writer):
    is_named = isinstance(writer, schema.NamedSchema)
    return has_same_kind(reader, writer) and (not is_named or reader.fullname == writer.fullname)


def has_alias(reader, writer):
    return has_same_kind(reader, writer) and writer.fullname in reader.props.get("aliases", [])


def has_same_short_name(reader, writer):
    return has_same_kind(reader, writer) and reader.name == writer.name


def failure(location):
    return compatibility.incompatible(SchemaIncompatibilityType.type_mismatch, "", location)


def is_compatible(result):
    return result.compatibility is SchemaCompatibilityType.compatible


def judge(pair, checker):
    old = schema.parse(json.dumps(pair["old"]))
    new = schema.parse(json.dumps(pair["new"]))
    return {
        "old": not is_compatible(checker().get_compatibility(reader=old, writer=new)),
        "new": not is_compatible(checker().get_compatibility(reader=new, writer=old)),
    }


def main():
    # The package warns of each logical type that it ignores.
    warnings.simplefilter("ignore")
    is_unchanged = "--unchanged" in sys.argv
    checker = compatibility.ReaderWriterCompatibilityChecker if is_unchanged else CorrectedChecker
    json.dump([judge(pair, checker) for pair in json.load(sys.stdin)], sys.stdout)


main()
