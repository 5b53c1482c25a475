# Forty made-up weeks, planned a window at a time. What does calm cost?
version: 1
problem: history.json
steps: 60
rolling: {window: 12, forecast: {error: 0.2, known: 2}, breakdowns: {rate: 0.05, scale: 0.5}}
sweep:
  seeds: 10
  grid:
    move_cost: [0, 10, 30, 100, 300]
    rolling.window: {window 4: 4, window 12: 12}
    firm_through: {none firm: 0, 2 firm: 2}
