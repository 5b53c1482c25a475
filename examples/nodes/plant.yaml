# All that the plant knows: machine hours in each week.
version: 1
periods: [W1, W2, W3, W4, W5, W6]
capacity: [300, 300, 300, 180, 300, 300]
