import type { ResponseDefinition } from "../../definition.js";
import { notAcceptable } from "../../http/accept/preferences.js";
import { type ByStatus, byStatus, forStatus, successesOf } from "../../http/responses.js";
import type { Call } from "../call/call.js";
import type { CustomCodecs } from "../call/custom-codecs.js";
import type { Negotiator } from "../call/negotiator.js";
import type { Settings } from "../call/settings.js";
import { DeclaredResponse } from "./declared-response.js";

export interface SendRules {
  readonly conditional?: boolean | undefined;
  /** The `WWW-Authenticate` of a 401 that brings none. */
  readonly challenge?: string | undefined;
}

/** Whether a response is looked at again, and may be changed, once its body has been encoded. */
export function revises({ options }: Settings, rules: SendRules): boolean {
  return Boolean(rules.conditional || options.onResponse);
}

/** All the responses of one operation. */
export class Responses {
  readonly rules: SendRules;
  readonly #declared: DeclaredResponse[];
  readonly #byStatus: ByStatus<DeclaredResponse>;
  readonly #successTypes: string[];
  readonly #negotiate: Negotiator;
  readonly #hasBodilessSuccess: boolean;
  readonly #undeclared: () => DeclaredResponse;

  constructor(responses: readonly ResponseDefinition[], codecs: CustomCodecs, settings: Settings, rules: SendRules) {
    this.rules = rules;
    this.#declared = responses.map((response) => new DeclaredResponse(response, codecs, settings));
    let undeclared: DeclaredResponse | undefined;
    this.#undeclared = () => {
      undeclared ??= new DeclaredResponse({ status: "default" }, codecs, settings);
      return undeclared;
    };
    this.#byStatus = byStatus(this.#declared);
    const successes = successesOf(this.#declared);
    this.#successTypes = [...new Set(successes.flatMap(({ offers }) => offers.map(({ mediaType }) => mediaType)))];
    this.#hasBodilessSuccess = successes.some(({ content }) => content.length === 0);
    this.#negotiate = settings.negotiatorFor(this.#successTypes);
  }

  /** The declared types that are not offered, because no codec encodes them. */
  get unwritableTypes(): string[] {
    return this.#declared.flatMap(({ content, offers }) =>
      content
        .filter((declared) => !offers.some((offer) => offer.content === declared))
        .map(({ mediaType }) => mediaType),
    );
  }

  /** Settles the type of a success before the handler runs, so that a 406 has no side effects. */
  negotiate(call: Call): void {
    const types = this.#successTypes;
    if (types.length === 0) return;
    if (types.length > 1) call.varyOnAccept();
    const index = this.#negotiate(call);
    if (index === -1 && !this.#hasBodilessSuccess) throw notAcceptable(types);
    call.request.mediaType = types[Math.max(index, 0)];
  }

  forStatus(status: number): DeclaredResponse | undefined {
    return forStatus(this.#byStatus, status);
  }

  /**
   * What describes the body of a reply, or `undefined` where it must have none. An undeclared success is pruned
   * as a declared one is. An error with no declared content, such as middleware makes, is written as it is.
   */
  forBody(status: number): DeclaredResponse | undefined {
    const declared = this.forStatus(status);
    const isSuccess = status < 300;
    if (declared && declared.content.length > 0) return declared;
    if (!isSuccess) return this.#undeclared();
    if (declared && declared.status !== "default") return undefined;
    return (
      this.#declared.find((response) => response.status.startsWith("2") && response.content.length > 0) ??
      this.#undeclared()
    );
  }
}
