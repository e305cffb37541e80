// How calls travel: over the desktop's bridge, or over HTTP in its browser twin.

import { type DesktopBridge, type Reply, unpack, unpackStream } from '../../src-main/api/contract';

declare global {
  interface Window {
    ballast?: DesktopBridge;
  }
}

export interface Transport {
  send: (request: Uint8Array<ArrayBuffer>, onReply: (reply: Reply) => void) => void;
  cancel: (id: string) => void;
}

function overBridge(bridge: DesktopBridge): Transport {
  return {
    send: (request, onReply) => bridge.call(request, (bytes) => onReply(unpack(bytes) as Reply)),
    cancel: (id) => bridge.cancel(id),
  };
}

function overHttp(): Transport {
  const headers = {
    authorization: `Bearer ${new URLSearchParams(location.search).get('token') ?? ''}`,
  };
  const stream = async (body: Uint8Array<ArrayBuffer>, onReply: (reply: Reply) => void) => {
    const response = await fetch('/call', { method: 'POST', headers, body });
    if (!response.ok || !response.body) throw new Error(response.statusText);
    let answered = false;
    for await (const reply of unpackStream(response.body) as AsyncIterable<Reply>) {
      answered = !('progress' in reply);
      onReply(reply);
    }
    if (!answered) throw new Error('The reply was cut off');
  };
  const lost =
    'Ballast is no longer answering on this link. Start it again, and open the link that it prints.';
  return {
    send: (request, onReply) =>
      void stream(request, onReply).catch(() =>
        onReply({ failure: { kind: 'workspace', message: lost, problems: [] } }),
      ),
    // If this cannot be delivered, the call itself fails and says so.
    cancel: (id) =>
      void fetch(`/cancel?id=${id}`, { method: 'POST', headers }).catch(() => undefined),
  };
}

/** Undefined in a browser. */
export const desktop = window.ballast;
export const transport = desktop ? overBridge(desktop) : overHttp();
