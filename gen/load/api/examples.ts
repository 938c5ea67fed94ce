// https://spec.openapis.org/oas/v3.2.0#example-object
import type { Example } from "../reading/document.js";
import { quote } from "../reading/problems.js";
import type { MapView, Reader } from "../reading/reader.js";
import type { Node } from "../source/node.js";

/** `example` and `examples`. An example is only an illustration, so one whose `$ref` leads nowhere is no error. */
export function readExamples(object: MapView, reader: Reader): Example[] {
  const lone = object.get("example") ?? object.get("x-example");
  const listed = object.get("examples");
  const named = (listed && findExample(listed, reader))?.children().flatMap((entry) => {
    const example = findExample(entry, reader);
    return (example && readExampleObject(entry.key, example, reader)) ?? [];
  });
  return [...(lone ? [reader.made({ value: lone.value }, lone)] : []), ...(named ?? [])];
}

function readExampleObject(name: string, example: Node, reader: Reader): Example | undefined {
  const value = example.get("dataValue") ?? example.get("value");
  if (value) return reader.made({ name, value: value.value }, value);
  const [serialized, address] = [example.stringAt("serializedValue"), example.stringAt("externalValue")];
  if (serialized !== undefined) return reader.made({ name, serialized }, example);
  if (address === undefined) return undefined;
  return reader.made({ name, file: { address, read: reader.references.attach(address, example) } }, example);
}

function findExample(start: Node, { references, problems }: Reader): Node | undefined {
  const seen = new Set<string>();
  let node = start;
  while (node.reference !== undefined) {
    const target = seen.has(node.id) ? undefined : references.find(node.reference, node);
    if (!target) {
      const message = `The example ${quote(node.reference)} cannot be read, and is left out`;
      problems.warn(node, "dangling-example", message, "Correct the reference, or remove the example.");
      return undefined;
    }
    seen.add(node.id);
    references.followed.set(node.id, target);
    node = target;
  }
  return node;
}
