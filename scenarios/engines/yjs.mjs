// Yjs: one document for each replica, with the items in a Y.Map. The puller sends its state vector, and the peer answers with
// an update that has the rest. These are steps 1 and 2 of Yjs's sync protocol.
import { serve, toBytes, toText } from './serve.mjs'
import * as Y from 'yjs'

await serve(options => ({
  name: 'yjs',
  reads: 'winner',
  causal: true,

  start({ site, stored }) {
    const doc = new Y.Doc()
    const items = doc.getMap('items')
    if (stored) Y.applyUpdate(doc, toBytes(stored))

    // Yjs draws a client id each time that a document is opened. This option shows why.
    if (options['keep-client-id']) doc.clientID = site + 1

    return {
      put: (key, value) => items.set(key, value),
      delete: key => items.delete(key),
      read: () => Object.fromEntries([...items].map(([key, value]) => [key, [value]])),
      save: () => toText(Y.encodeStateAsUpdate(doc)),
      pull: session => session.send({ vector: toText(Y.encodeStateVector(doc)) }, 'state vector'),

      receive(session, { vector, update }) {
        if (vector) {
          session.send({ update: toText(Y.encodeStateAsUpdate(doc, toBytes(vector))) }, 'update')
        } else {
          Y.applyUpdate(doc, toBytes(update))
          session.done()
        }
      },
    }
  },
}))
