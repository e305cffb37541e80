// For a host that starts its workers before it loads the backend.

export { WorkerPool } from '../jobs/runtime/pool';
