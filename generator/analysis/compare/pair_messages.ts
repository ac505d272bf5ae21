import type { MessageDefinition, Profile } from "../../../runtime/profile.ts";

/** A message of the derived profile, and the base's that a message of that kind is validated against. */
export interface MessagePair {
  base: MessageDefinition;
  derived: MessageDefinition;
  /** Whether the base has others for the same type and event, between which only MSH-21 chooses. */
  isGuess: boolean;
}

function identity({ id, identifier, name, type, event, structure }: MessageDefinition): string {
  return JSON.stringify([id, identifier, name, type, event, structure]);
}

function closeness(base: MessageDefinition, derived: MessageDefinition): number {
  if ((base.type && base.type !== derived.type) || (base.event && derived.event && base.event !== derived.event)) {
    return 0;
  }
  return 1 + (base.type ? 4 : 0) + (base.event === derived.event ? 2 : 0) +
    Number(base.structure === derived.structure);
}

/** Pairs each derived message with the base's of the same identity, else with the closest in type and event. */
export function pairMessages(baseProfile: Profile, derivedProfile: Profile): MessagePair[] {
  return derivedProfile.messages.map((derived) => {
    const [twins, own] = [baseProfile, derivedProfile].map(({ messages }) =>
      messages.filter((message) => identity(message) === identity(derived))
    );
    const best = Math.max(...baseProfile.messages.map((base) => closeness(base, derived)));
    const closest = baseProfile.messages.filter((base) => closeness(base, derived) === best);
    const named = twins[own.indexOf(derived)] ??
      closest.find(({ id, identifier }) =>
        (id && id === derived.id) || (identifier && identifier === derived.identifier)
      );
    return { base: named ?? closest[0], derived, isGuess: !named && best > 0 && closest.length > 1 };
  });
}
