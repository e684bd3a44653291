// Runs when the payer has too little: takes the rest from savings if it can, and otherwise records the bounce.
function coverOrBounce({ payer, payee, amount }) {
  const balance = name => query("SELECT balance FROM accounts WHERE name = ?", name)[0].balance;
  const add = (name, sum) => ({ sql: "UPDATE accounts SET balance = balance + ? WHERE name = ?", args: [sum, name] });

  const shortfall = amount - balance(payer);
  if (payer === "checking" && balance("savings") >= shortfall)
    return [add("savings", -shortfall), add(payer, shortfall - amount), add(payee, amount)];
  return [{ sql: "INSERT INTO bounced VALUES (?, ?, ?)", args: [payer, payee, amount] }];
}
