// Serves an engine to `replicas --engine`, and pins node's clock, randomness and scheduling so that a seed always runs alike.
// Import this before the engine, which may keep the functions that it finds as it loads.
import crypto from 'node:crypto'
import { readSync, writeFileSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { StringDecoder } from 'node:string_decoder'

/**
 * @typedef {object} Engine
 * @property {string} name
 * @property {'winner' | 'siblings'} reads Whether a read shows one value for a key, or every concurrent one.
 * @property {'known' | 'read'} [supersedes] Whether a write replaces all that its replica has received, or only what it shows.
 * @property {boolean} [causal] Whether a write never shows before the writes to other keys that came before it.
 * @property {(setup: { replica: string, site: number, stored: any }) => Replica | Promise<Replica>} start
 */

/**
 * Any of these may return a promise, which must settle without further messages.
 * @typedef {object} Replica
 * @property {(key: string, value: any) => unknown} put
 * @property {(key: string) => unknown} delete
 * @property {() => Items | Promise<Items>} read
 * @property {() => unknown} save All that would be on its disk after a crash, as JSON.
 * @property {(session: Session) => unknown} pull Begins to fetch what the peer has.
 * @property {(session: Session, body: any) => unknown} receive Messages may be lost, repeated or out of order.
 * @property {(session: Session) => unknown} [close]
 * @property {() => unknown} [stop]
 * @typedef {Record<string, unknown[]>} Items For each key that has any, the values that an application would see.
 */

/**
 * One end of a session. Once it has a state, it is the same object in every call until the session closes.
 * @typedef {object} Session
 * @property {string} peer
 * @property {(body: unknown, label?: string) => void} send
 * @property {() => void} done The puller claims that it has all that the peer had when the session began.
 * @property {any} [state] The adapter's own. It starts undefined.
 */

/** @typedef {{ send: { body: unknown, label?: string }[], done: boolean }} Outbox */
/** @typedef {{ due: number, owner: string, run: () => void }} Timer */

const nextTurn = globalThis.setImmediate
/** @type {Set<Timer>} */
const timers = new Set()
let now = 0
let serving = ''
let randomState = 0
/** @type {unknown} What the engine threw outside any call of ours. */
let escaped

/** @param {Uint8Array} bytes */
export const toText = bytes => Buffer.from(bytes).toString('base64')
/** @param {string} text */
export const toBytes = text => new Uint8Array(Buffer.from(text, 'base64'))

/** A counter through a mixing function, so that neighbouring seeds give unrelated numbers. */
function random() {
  let bits = (randomState = (randomState + 0x9e3779b9) | 0)
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b)
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35)
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32
}

/** @template {ArrayBufferView} View @param {View} view */
function fill(view) {
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength).forEach((_, index, bytes) => (bytes[index] = random() * 256))
  return view
}

function randomUUID() {
  return 'xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx'.replace(/x/g, () => Math.floor(random() * 16).toString(16))
}

/** @param {(...values: unknown[]) => void} callback @param {unknown[]} values */
function schedule(callback, delay = 0, values = [], repeats = false) {
  const timer = {
    due: delay > 1 ? now + delay : -Infinity,
    owner: serving,
    run() {
      timer.due = now + Math.max(delay, 1)
      if (!repeats) timers.delete(timer)
      callback(...values)
    },
    ref: () => timer,
    unref: () => timer,
  }
  timers.add(timer)
  return timer
}

/** @param {Timer} timer */
const cancel = timer => void timers.delete(timer)

Math.random = random
Object.assign(crypto.webcrypto, { getRandomValues: fill, randomUUID })
Object.assign(crypto, { randomFillSync: fill, randomUUID, randomBytes: (size = 0) => fill(Buffer.alloc(size)) })
Date.now = performance.now = () => now
Object.assign(globalThis, {
  Date: new Proxy(Date, { construct: (real, values, kind) => Reflect.construct(real, values.length ? values : [now], kind) }),
  setImmediate: (/** @type {any} */ callback, /** @type {unknown[]} */ ...values) => schedule(callback, 0, values),
  setTimeout: (/** @type {any} */ callback, delay = 0, /** @type {unknown[]} */ ...values) => schedule(callback, delay, values),
  setInterval: (/** @type {any} */ callback, delay = 0, /** @type {unknown[]} */ ...values) =>
    schedule(callback, delay, values, true),
  clearImmediate: cancel,
  clearTimeout: cancel,
  clearInterval: cancel,
  console: new console.Console(process.stderr),
})
syncBuiltinESMExports()

/**
 * Runs the work, then promises and the replica's due timers in turn until nothing is left to do.
 * @template Result @param {() => Result | Promise<Result>} work @returns {Promise<Result>}
 */
async function untilIdle(work) {
  /** @type {{ result: Result } | undefined} */
  let outcome
  Promise.resolve().then(work).then(result => (outcome = { result }), error => (escaped ??= error))
  for (;;) {
    await new Promise(resolve => nextTurn(resolve))
    const [first] = [...timers].filter(timer => timer.owner === serving && timer.due <= now).sort((a, b) => a.due - b.due || 0)
    if (!first) break
    first.run()
  }
  if (escaped || !outcome) throw escaped ?? new Error('The engine is idle, but the promise that it returned has not settled.')
  return outcome.result
}

/** A running replica, with its open sessions. */
class Host {
  /** @type {Map<number, { session: Session, outbox: Outbox }>} */
  #ends = new Map()

  /** @param {Replica} replica */
  constructor(replica) {
    this.replica = replica
  }

  /** The reply to an input also says what the replica now shows, which saves a request. @param {any} request */
  async answer(request) {
    if (request.do === 'save') return { stored: await untilIdle(() => this.replica.save()) }
    const reply = request.do === 'read' ? {} : await this.#take(request)
    const items = this.replica.read()
    return { ...reply, items: items instanceof Promise ? await untilIdle(() => items) : items }
  }

  /** @param {any} request */
  async #take(request) {
    const { replica } = this
    switch (request.do) {
      case 'put': return void (await untilIdle(() => replica.put(request.key, request.value)))
      case 'delete': return void (await untilIdle(() => replica.delete(request.key)))
      case 'pull': return this.#converse(request, session => replica.pull(session))
      case 'receive': return this.#converse(request, session => replica.receive(session, request.body))
      case 'close':
        if (replica.close) await this.#converse(request, session => replica.close?.(session))
        return void this.#ends.delete(request.session)
      default: throw new Error(`There is no request '${request.do}'.`)
    }
  }

  /** @param {{ session: number, peer: string }} request @param {(session: Session) => unknown} work */
  async #converse({ session: id, peer }, work) {
    const end = this.#ends.get(id) ?? openEnd(peer)
    await untilIdle(() => work(end.session))
    const close = end.session.state !== undefined || this.replica.close !== undefined
    if (close) this.#ends.set(id, end)
    return { send: end.outbox.send.splice(0), done: end.outbox.done, close }
  }
}

/** @param {string} peer @returns {{ session: Session, outbox: Outbox }} */
function openEnd(peer) {
  /** @type {Outbox} */
  const outbox = { send: [], done: false }
  return { outbox, session: { peer, send: (body, label) => outbox.send.push({ body, label }), done: () => (outbox.done = true) } }
}

/**
 * The message, and the file and line that threw. Folders are left out, so that a seed fails alike anywhere.
 * @param {any} error
 */
function describe(error) {
  const place = /^\s+at .*[/\\]([^/\\]+:\d+):\d+\)?$/m.exec(error?.stack ?? '')?.[1]
  return `${error?.message ?? error}${place ? `, at ${place}` : ''}`
}

/** Blocks while it waits, so the engine stands still between requests. */
function* requestLines() {
  const chunk = new Uint8Array(1 << 16)
  const decoder = new StringDecoder()
  let unfinished = ''
  for (let count; (count = readSync(0, chunk)) > 0;) {
    const lines = decoder.write(chunk.subarray(0, count)).split('\n')
    lines[0] = unfinished + lines[0]
    unfinished = lines.pop() ?? ''
    yield* lines
  }
}

/**
 * Answers requests until standard input ends.
 * @param {(options: Record<string, any>) => Engine} configure Takes the scenario's `engine.options`.
 */
export async function serve(configure) {
  /** @type {Map<string, Host>} */
  const hosts = new Map()
  /** @type {Engine} */
  let engine

  /** @param {string} name */
  async function stop(name) {
    const host = hosts.get((serving = name))
    hosts.delete(name)
    await untilIdle(() => host?.replica.stop?.())
    timers.forEach(timer => timer.owner === name && cancel(timer))
  }

  /** @param {any} request */
  async function answer(request) {
    now = request.now ?? 0
    serving = request.replica ?? ''
    switch (request.do) {
      case 'hello': return (engine = configure(request.options ?? {}))
      case 'reset':
        for (const name of hosts.keys()) await stop(name)
        timers.clear()
        return void (randomState = request.seed % 2 ** 32)
      case 'start': return void hosts.set(request.replica, new Host(await untilIdle(() => engine.start(request))))
      case 'stop': return stop(request.replica)
      default: return hosts.get(request.replica)?.answer(request) ?? { error: `${request.replica} has not started.` }
    }
  }

  process.on('uncaughtException', error => (escaped ??= error))
  for (const line of requestLines()) {
    const reply = await answer(JSON.parse(line)).catch(error => {
      console.error(error)
      return { error: describe(error) }
    })
    escaped = undefined
    writeFileSync(1, `${JSON.stringify(reply ?? {})}\n`)
  }
}
