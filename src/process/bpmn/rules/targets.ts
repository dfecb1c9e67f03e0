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

/** The process that a participant stands for or that a node lies in. A participant with no process is a pool by itself. */
function poolOf(element: unknown, model: RuleView): unknown {
  if (model.is(element, b.Participant)) return element.processRef ?? element;
  let around = element as object | undefined;
  while (typeof around === "object" && !model.is(around, b.Process)) around = model.parentOf(around);
  return around ?? element;
}

/** A message flow joins two pools (BPMN 2.0.2, 9.4). Its target is offered as its source too, which turns it around. */
function joinsTwoPools(flow: b.MessageFlow, end: string, target: object, model: RuleView): boolean {
  const other = end === "sourceRef" ? flow.targetRef : flow.sourceRef;
  return (
    other === undefined || (end === "sourceRef" && target === other) || poolOf(target, model) !== poolOf(other, model)
  );
}

/** An object keeps its family: its flows, its lane and its shape would mean nothing for a type of another. */
const FAMILIES: readonly Types[] = [
  [b.BoundaryEvent],
  [b.FlowNode],
  [b.DataObjectReference, b.DataStoreReference],
  [b.EventDefinition],
  [b.LoopCharacteristics],
  [b.Expression],
  [b.ResourceRole],
  [b.ConversationNode],
];

export const legalTargets: EditRule = {
  allowsType(object, willBe, model) {
    const family = FAMILIES.find((types) => types.some((type) => model.is(object, type)));
    return family !== undefined && family === FAMILIES.find((types) => types.some(willBe));
  },
  follow({ object, property, value, previous }, model) {
    if (property !== "sourceRef" || !model.is(object, b.MessageFlow) || value !== object.targetRef) return;
    model.set(object, "targetRef", previous as b.MessageFlow["targetRef"]);
    model.say("The message flow now leads the other way.");
  },
  allows(reference, target, model) {
    const { object, property } = reference;
    const isBeside = model.parentOf(object) === model.parentOf(target);
    if (isEnd(property) && model.is(object, b.SequenceFlow)) return isBeside && canBeEnd(property, target, model);
    if (isEnd(property) && model.is(object, b.MessageFlow) && !joinsTwoPools(object, property, target, model))
      return false;
    if (property === "incoming") return isBeside && canBeEnd("targetRef", object, model);
    if (property === "outgoing") return isBeside && canBeEnd("sourceRef", object, model);
    if (property === "attachedToRef") return isBeside;
    if (property === "default") return model.is(target, b.SequenceFlow) && target.sourceRef === object;
    if (property === "flowNodeRef")
      return model.is(target, b.FlowNode) && model.parentOf(target) === scopeOfLane(object, model);
    return typesFor(reference, model)?.some((type) => model.is(target, type)) ?? true;
  },
};
