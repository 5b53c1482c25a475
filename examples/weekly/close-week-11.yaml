changes:
  - kind: advance
    through: 2027-W11
    append: [{label: 2027-W21, demand: {Dining chair: 30, Bookshelf: 10, Bird house: 15}}]
  - {kind: stock, item: Bar stool, set: 70}
