export const CALL = 'ballast:call';
export const CANCEL = 'ballast:cancel';
/** Carries the call's number, then a packed reply, or null when the call is over. */
export const REPLY = 'ballast:reply';
export const PICK = 'ballast:pick';
export const DROP = 'ballast:drop';
export const SAVE = 'ballast:save';
export const PROGRESS = 'ballast:progress';
export const COMMAND = 'ballast:command';
