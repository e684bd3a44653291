// Automerge: one document for each replica, with the items at its root. The two ends trade sync messages until neither has
// one to send, so the peer learns from a pull too.
import { serve, toBytes, toText } from './serve.mjs'
import * as Automerge from '@automerge/automerge'

/** @typedef {Automerge.Doc<Record<string, unknown>>} Doc */
/** @typedef {import('./serve.mjs').Session} Session */

/**
 * The protocol needs a reliable, ordered stream. So a session is like one connection: it has a sync state of its own, and its
 * messages are numbered and taken in order, once each.
 * @param {Session} session @returns {{ sync: Automerge.SyncState, sent: number, taken: number, arrived: string[] }}
 */
const linkOf = session => (session.state ??= { sync: Automerge.initSyncState(), sent: 0, taken: 0, arrived: [] })

await serve(({ reads = 'winner' }) => ({
  name: 'automerge',
  reads,
  causal: true,

  start({ site, stored }) {
    const actor = site.toString(16).padStart(8, '0')
    /** @type {Doc} */
    let doc = stored ? Automerge.load(toBytes(stored), { actor }) : Automerge.init({ actor })

    /** @param {string} key */
    function valuesOf(key) {
      const conflicts = reads === 'siblings' && Automerge.getConflicts(doc, key)
      return conflicts ? Object.values(conflicts) : [doc[key]]
    }

    /** @param {Session} session */
    function speak(session) {
      const link = linkOf(session)
      const [sync, message] = Automerge.generateSyncMessage(doc, link.sync)
      link.sync = sync
      if (message) session.send({ number: ++link.sent, message: toText(message) }, `sync message ${link.sent}`)
    }

    return {
      put: (key, value) => (doc = Automerge.change(doc, items => void (items[key] = value))),
      delete: key => (doc = Automerge.change(doc, items => void delete items[key])),
      read: () => Object.fromEntries(Object.keys(doc).map(key => [key, valuesOf(key)])),
      save: () => toText(Automerge.save(doc)),
      pull: speak,

      receive(session, body) {
        const link = linkOf(session)
        link.arrived[body.number] = body.message
        while (link.arrived[link.taken + 1]) {
          const message = toBytes(link.arrived[++link.taken])
          ;[doc, link.sync] = Automerge.receiveSyncMessage(doc, link.sync, message)
          if (Automerge.hasHeads(doc, Automerge.decodeSyncMessage(message).heads)) session.done()
          speak(session)
        }
      },

      stop: () => Automerge.free(doc),
    }
  },
}))
