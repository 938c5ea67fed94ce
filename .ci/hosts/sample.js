// node sample.js HEADING: prints the first sample under that heading of docs/hosts.md.
import { hostSamples } from "../../test/support/manual.js";

process.stdout.write(hostSamples(process.argv[2])[0]);
