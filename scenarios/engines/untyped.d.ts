// These packages come without types.
declare module 'memdown'
declare module 'pouchdb-utils'
