// PouchDB: one database in memory for each replica, with a document for each item. The puller runs PouchDB's own replicator.
// Its source is a stand-in for the peer's database, whose calls travel as messages, as they would over HTTP.
import { serve } from './serve.mjs'
import { EventEmitter } from 'node:events'
import { promisify } from 'node:util'
import memdown from 'memdown'
import memory from 'pouchdb-adapter-memory'
import Core from 'pouchdb-core'
import replication from 'pouchdb-replication'
import utils from 'pouchdb-utils'

const PouchDB = Core.plugin(memory).plugin(replication)

// PouchDB's source of ids keeps a pool of random bytes, which would carry over from one seed to the next.
utils.uuid = () => crypto.randomUUID()

/** @param {import('./serve.mjs').Session} session @returns {any} */
function peerDatabase(session) {
  /** @type {((reply: { result: any, failure: any }) => void)[]} */
  const waiting = (session.state = [])
  /** @param {string} method */
  const remote = method => (/** @type {unknown[]} */ ...values) => new Promise((resolve, reject) => {
    session.send({ call: waiting.length, method, values }, method)
    waiting.push(({ result, failure }) => (failure ? reject(failure) : resolve(result)))
  })

  return Object.assign(new EventEmitter(), Object.fromEntries(['id', 'info', 'get', 'put', 'bulkGet'].map(m => [m, remote(m)])), {
    activeTasks: { add() {}, get() {}, remove() {} },
    /** @param {object} options */
    changes(options) {
      const feed = new EventEmitter()
      const page = remote('changes')(options).then(page => {
        for (const change of page.results) feed.emit('change', change)
        return page
      })
      return Object.assign(feed, { then: page.then.bind(page), cancel() {} })
    },
  })
}

await serve(() => ({
  name: 'pouchdb',
  reads: 'winner',
  supersedes: 'read',

  async start({ replica, stored }) {
    // The rows under the database are its disk. They include its id, its sequence numbers and its checkpoints.
    const disk = memdown(replica)
    await promisify(disk.batch.bind(disk))((stored ?? []).map((/** @type {object} */ row) => ({ type: 'put', ...row })))
    const db = new PouchDB(replica, { adapter: 'memory' })
    /** @param {string} key */
    const revisionOf = async key => /** @type {any} */ ((await db.allDocs({ key })).rows[0])?.value.rev

    return {
      put: async (key, value) => db.put({ _id: key, _rev: await revisionOf(key), value }),
      delete: key => revisionOf(key).then(revision => revision && db.remove(key, revision)),

      async read() {
        const { rows } = await db.allDocs({ include_docs: true })
        return Object.fromEntries(rows.map(row => [row.id, [/** @type {any} */ (row.doc).value]]))
      },

      async save() {
        const rows = []
        const cursor = disk.iterator({ keyAsBuffer: false, valueAsBuffer: false })
        const next = () => new Promise(resolve => cursor.next((/** @type {unknown[]} */ ...row) => resolve(row)))
        for (let [, key, value] = await next(); key !== undefined; [, key, value] = await next()) rows.push({ key, value })
        return rows
      },

      pull: session => void PouchDB.replicate(peerDatabase(session), db).then(session.done),

      async receive(session, { call, method, values, ...reply }) {
        if (!method) return session.state[call](reply)
        await /** @type {any} */ (db)[method](...values).then(
          (/** @type {unknown} */ result) => session.send({ call, result }, `${method}: ok`),
          (/** @type {any} */ { status, name }) => session.send({ call, failure: { status, name } }, `${method}: ${name}`))
      },

      stop: () => db.destroy(),
    }
  },
}))
