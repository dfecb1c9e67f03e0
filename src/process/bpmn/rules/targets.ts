import type { EditRule } from "../../../factory/index.js";
import type { PropertyOf, RuleView, Typed } from "../../../factory/internal.js";
import * as b from "../model.generated.js";
import { scopeOfLane } from "./lanes.js";

type Types = readonly Typed<unknown>[];

const DATA: Types = [b.DataObject, b.DataObjectReference, b.DataStoreReference, b.DataInput, b.DataOutput, b.Property];

/** The schema has these references as mere names. The specification says what they name. */
const TYPES_OF_TARGETS: readonly (readonly [properties: string, types: Types])[] = [
  ["activityRef", [b.Activity]],
  ["calledChoreographyRef choreographyRef", [b.Choreography]],
  ["calledCollaborationRef definitionalCollaborationRef", [b.Collaboration]],
  ["categoryValueRef", [b.CategoryValue]],
  ["correlationKeyRef", [b.CorrelationKey]],
  ["correlationPropertyRef", [b.CorrelationProperty]],
  ["dataInputRefs optionalInputRefs whileExecutingInputRefs", [b.DataInput]],
  ["dataOutputRefs optionalOutputRefs whileExecutingOutputRefs", [b.DataOutput]],
  ["dataObjectRef", [b.DataObject]],
  ["dataStoreRef", [b.DataStore]],
  ["endPointRef", [b.EndPoint]],
  ["errorRef", [b.BpmnError]],
  ["escalationRef", [b.Escalation]],
  ["eventDefinitionRef noneBehaviorEventRef oneBehaviorEventRef", [b.EventDefinition]],
  ["messageRef inMessageRef outMessageRef", [b.Message]],
  ["participantRef initiatingParticipantRef innerParticipantRef outerParticipantRef", [b.Participant]],
  ["innerConversationNodeRef outerConversationNodeRef", [b.ConversationNode]],
  ["messageFlowRef innerMessageFlowRef outerMessageFlowRef", [b.MessageFlow]],
  ["inputSetRefs inputDataRef", [b.InputSet]],
  ["outputSetRefs outputDataRef", [b.OutputSet]],
  ["interfaceRef supportedInterfaceRef", [b.Interface]],
  ["loopDataInputRef loopDataOutputRef", DATA],
  ["operationRef", [b.Operation]],
  ["parameterRef", [b.ResourceParameter]],
  ["resourceRef", [b.Resource]],
  ["signalRef", [b.Signal]],
  ["supports", [b.Process]],
];

const TYPES_BY_PROPERTY = new Map(
  TYPES_OF_TARGETS.flatMap(([properties, types]) => properties.split(" ").map((name) => [name, types] as const)),
);

/** What can stand at the ends of each kind of connection but a sequence flow. */
const TYPES_OF_ENDS: readonly (readonly [connection: Typed<unknown>, ends: Types])[] = [
  [b.MessageFlow, [b.Participant, b.Activity, b.Event]],
  [b.ConversationLink, [b.Participant, b.ConversationNode, b.Activity, b.Event]],
  [b.Association, [b.FlowElement, b.Artifact, b.Participant, b.Lane, b.MessageFlow, b.Message, b.ConversationNode]],
  [b.DataAssociation, DATA],
  [b.LinkEventDefinition, [b.LinkEventDefinition]],
];

export function isEnd(property: string): boolean {
  return property === "sourceRef" || property === "targetRef";
}

function typesFor({ object, property }: PropertyOf, model: RuleView): Types | undefined {
  if (!isEnd(property) && property !== "source" && property !== "target") return TYPES_BY_PROPERTY.get(property);
  return TYPES_OF_ENDS.find(([connection]) => model.is(object, connection))?.[1];
}

function canBeEnd(property: string, node: object, model: RuleView): boolean {
  if (model.is(node, b.SubProcess) && node.triggeredByEvent) return false;
  const barred: Types = property === "sourceRef" ? [b.EndEvent] : [b.StartEvent, b.BoundaryEvent];
  return !barred.some((type) => model.is(node, type));
}

export const legalTargets: EditRule = {
  allows(reference, target, model) {
    const { object, property } = reference;
    const isBeside = model.parentOf(object) === model.parentOf(target);
    if (isEnd(property) && model.is(object, b.SequenceFlow)) return isBeside && canBeEnd(property, target, model);
    if (property === "incoming") return isBeside && canBeEnd("targetRef", object, model);
    if (property === "outgoing") return isBeside && canBeEnd("sourceRef", object, model);
    if (property === "attachedToRef") return isBeside;
    if (property === "default") return model.is(target, b.SequenceFlow) && target.sourceRef === object;
    if (property === "flowNodeRef")
      return model.is(target, b.FlowNode) && model.parentOf(target) === scopeOfLane(object, model);
    return typesFor(reference, model)?.some((type) => model.is(target, type)) ?? true;
  },
};
