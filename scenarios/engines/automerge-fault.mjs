// A fault of @automerge/automerge 3.5.0, without the emulator. When one merge brings both the delete of a key's winning value and
// a concurrent value that had lost to it, the document goes on showing the deleted value. Loading it afresh shows the right one.
import * as Automerge from '@automerge/automerge'

for (const [kept, deleted] of [[1, 2], ['kept', 'deleted']]) {
  /** @type {Automerge.Doc<{ x?: unknown }>[]} */
  let [a, b, c] = ['0a', '0b', '0c'].map(actor => Automerge.init({ actor }))
  b = Automerge.change(b, doc => void (doc.x = kept))
  c = Automerge.change(c, doc => void (doc.x = deleted))
  a = Automerge.merge(a, c)
  c = Automerge.change(c, doc => void delete doc.x)
  c = Automerge.merge(c, b)
  a = Automerge.merge(a, c)

  const reloaded = /** @type {typeof a} */ (Automerge.load(Automerge.save(a)))
  console.log(`a shows ${a.x}, c shows ${c.x}, and a reloaded shows ${reloaded.x}`)
}
