import { Template } from 'aws-cdk-lib/assertions';
import { stockpotStack } from '../../../infra/stack.ts';
import { testApp } from '../../unit/infra/synth.ts';

const PLACE = 'us-east-1:000000000000';
const PSEUDO = { 'AWS::Partition': 'aws', 'AWS::Region': 'us-east-1', 'AWS::AccountId': '000000000000' };

/** Each resource is named by its logical id, in lower case and without the hash: the buckets are `inbox` and so on. */
const nameOf = (id) => id.replace(/[0-9A-F]{8}$/, '').toLowerCase();

/** The template's resources as CloudFormation would make them, with every reference filled in. */
function resolveResources({ Resources }) {
  const arnOf = (id) => {
    const [, service, type] = Resources[id].Type.split('::');
    if (service === 'S3') return `arn:aws:s3:::${nameOf(id)}`;
    if (type === 'StateMachine') return `arn:aws:states:${PLACE}:stateMachine:${nameOf(id)}`;
    return `arn:aws:${service.toLowerCase()}:${PLACE}:${type.toLowerCase()}:${nameOf(id)}`;
  };
  const intrinsics = {
    Ref: (id) => PSEUDO[id] ?? (/::(StateMachine|Topic)$/.test(Resources[id].Type) ? arnOf(id) : nameOf(id)),
    'Fn::GetAtt': ([id, attribute]) => (attribute === 'Arn' ? arnOf(id) : nameOf(id)),
    'Fn::Join': ([separator, parts]) => parts.join(separator),
    'Fn::Split': ([separator, text]) => text.split(separator),
    'Fn::Select': ([index, parts]) => parts[index],
  };
  const resolve = (value) => {
    if (Array.isArray(value)) return value.map(resolve);
    if (typeof value !== 'object' || value === null) return value;
    const entries = Object.entries(value).map(([key, inner]) => [key, resolve(inner)]);
    const [key, argument] = entries[0] ?? [];
    return Object.hasOwn(intrinsics, key) ? intrinsics[key](argument) : Object.fromEntries(entries);
  };
  return Object.entries(Resources)
    .filter(([, { Type }]) => Type !== 'AWS::CDK::Metadata')
    .map(([id, { Type, Properties }]) => ({ ...resolve(Properties), Type, name: nameOf(id), arn: arnOf(id) }));
}

/** Synthesizes the stack, after `change` has had its way with the construct, and picks out what a run needs. */
export function synthesize(change = (_pot) => {}) {
  const stack = stockpotStack(testApp());
  change(stack.node.defaultChild);
  const all = resolveResources(Template.fromStack(stack).toJSON());
  const ofType = (type) => all.filter(({ Type }) => Type === `AWS::${type}`);
  const roles = ofType('IAM::Role').map((role) => {
    const attached = [...ofType('IAM::Policy'), ...ofType('IAM::ManagedPolicy')].filter(({ Roles }) =>
      Roles?.includes(role.name),
    );
    if (role.ManagedPolicyArns) throw new Error(`${role.name} has a managed policy, which cannot be judged here`);
    const policies = [...attached, ...(role.Policies ?? [])];
    return { ...role, statements: policies.flatMap(({ PolicyDocument }) => PolicyDocument.Statement) };
  });
  const statementsOf = (arn) => roles.find((role) => role.arn === arn).statements;
  const [machine] = ofType('StepFunctions::StateMachine');
  return {
    roles,
    bucketPolicies: ofType('S3::BucketPolicy'),
    machine: {
      arn: machine.arn,
      definition: JSON.parse(machine.DefinitionString),
      statements: statementsOf(machine.RoleArn),
    },
    functions: ofType('Lambda::Function').map(({ arn, Handler, Role, Environment, MemorySize }) => ({
      arn,
      name: Handler.split('.')[0],
      statements: statementsOf(Role),
      environment: { ...Environment.Variables, AWS_LAMBDA_FUNCTION_MEMORY_SIZE: String(MemorySize) },
    })),
    rules: ofType('Events::Rule'),
    alarms: ofType('CloudWatch::Alarm').map(({ MetricName }) => MetricName),
  };
}

export const deployed = synthesize();

/** Every state by name, those inside a Map too. */
export function statesOf({ States }) {
  const inner = Object.values(States).map(({ ItemProcessor }) => ItemProcessor && statesOf(ItemProcessor));
  return Object.assign({}, States, ...inner);
}
