// The page may show itself and talk to the preload script. It can go nowhere and ask for nothing.

import { app, type Event, type Session, session } from 'electron';
import { log } from './log';
import { PAGE_URL } from './scheme';

/** None of these leaves the process. The developer tools open only in a checkout. */
const LOCAL_ADDRESSES = [PAGE_URL, 'data:', 'blob:', 'devtools:'];

function prevent(event: Event): void {
  event.preventDefault();
}

/** Must run before any window exists. */
export function confineContents(): void {
  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', prevent);
    contents.on('will-frame-navigate', prevent);
    contents.on('will-attach-webview', prevent);
  });
}

/** For the public data. Unlike Node's fetch, a session's follows the system's proxy and certificates. */
export function download(url: string, init: RequestInit): Promise<Response> {
  const downloads = session.fromPartition('downloads');
  withoutDictionaries(downloads);
  return downloads.fetch(url, init);
}

/** With any language set, Chromium fetches its dictionary from Google. */
function withoutDictionaries(target: Session): void {
  target.setSpellCheckerLanguages([]);
  target.setSpellCheckerEnabled(false);
}

export function confineSession(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.setDevicePermissionHandler(() => false);
  defaultSession.on('will-download', prevent);
  withoutDictionaries(defaultSession);
  defaultSession.webRequest.onBeforeRequest(({ url }, decide) => {
    const cancel = !LOCAL_ADDRESSES.some((address) => url.startsWith(address));
    if (cancel) log.warn(`Blocked a request for ${url}`);
    decide({ cancel });
  });
}
