import initial from './001-initial.sql?raw';

/** A workspace's format version is the number of these it has had. Never edit a released one. */
export const MIGRATIONS = [initial];
