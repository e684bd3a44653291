// Takes each field from the side that edited it last.
const latest = field => values.map(doc => doc[field]).reduce((one, other) => other.at > one.at ? other : one);
return { name: latest('name'), city: latest('city') };
