import { fields } from '../../common/validation';
import { APP_VERSION } from '../../jobs/backtest/runs';
import { spaceOf } from '../../store/compacting';
import { handler } from '../handler';

export const workspaceHandlers = {
  'workspace.describe': handler(fields({}), (_, { workspace }) => ({
    path: workspace.path,
    appVersion: APP_VERSION,
    revision: workspace.revision,
    ...spaceOf(workspace.database),
  })),

  'workspace.compact': handler(fields({}), (_, { workspace, runner, job }) =>
    runner.run(job, 'compactWorkspace', [workspace.path], (done) => {
      job.report({ stage: 'Compacting', done });
    }),
  ),
};
