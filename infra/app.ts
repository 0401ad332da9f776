import { App, Validations } from 'aws-cdk-lib';
import { AwsSolutionsChecks } from 'cdk-nag';
import { stockpotStack } from './stack.ts';

const app = new App();
stockpotStack(app);
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
