const union = field => [...new Set(values.flatMap(doc => doc[field]))].sort();
const removed = union('removed');
return { tags: union('tags').filter(tag => !removed.includes(tag)), removed };
