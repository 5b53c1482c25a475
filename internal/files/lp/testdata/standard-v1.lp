\ Spillover lot-sizing model, version 1, standard form
\ x_i_t: units of item i made in period t; y_i_t: its setup
\ s_i_t: stock at the end of t; b_i_t: back orders at the end of t
\ item 1: "hinge"
\ item 2: "latch\nEnd"
Minimize
 cost: + 3 x_1_1 + 80 y_1_1 + 3 x_1_2 + 80 y_1_2 + 3 x_1_3 + 95 y_1_3 + s_1_1 + 4 b_1_1 + s_1_2
 + 4 b_1_2 + 3 s_1_3 + 504 b_1_3 + 0 x_2_1 + 0 y_2_1 + 0 x_2_2 + 0 y_2_2 + 0 x_2_3 + 0 y_2_3
 + 0 s_2_1 + 10000 b_2_1 + 0 s_2_2 + 10000 b_2_2 + 0 s_2_3 + 1010000 b_2_3 + 0 one
Subject To
 constant: one = 1
 balance_1_1: + x_1_1 - s_1_1 + b_1_1 = 15
 balance_1_2: + x_1_2 - s_1_2 + b_1_2 + s_1_1 - b_1_1 = 0
 balance_1_3: + x_1_3 - s_1_3 + b_1_3 + s_1_2 - b_1_2 = 90
 pin_1_1: x_1_1 = 15
 setup_1_1: + x_1_1 - 15 y_1_1 <= 0
 setup_1_2: + x_1_2 - 105 y_1_2 <= 0
 setup_1_3: + x_1_3 - 105 y_1_3 <= 0
 balance_2_1: + x_2_1 - s_2_1 + b_2_1 = 0
 balance_2_2: + x_2_2 - s_2_2 + b_2_2 + s_2_1 - b_2_1 = 30
 balance_2_3: + x_2_3 - s_2_3 + b_2_3 + s_2_2 - b_2_2 = 10
 pin_2_1: x_2_1 = 0
 setup_2_1: + x_2_1 + 0 y_2_1 <= 0
 setup_2_2: + x_2_2 - 40 y_2_2 <= 0
 pin_2_3: x_2_3 = 10
 setup_2_3: + x_2_3 - 10 y_2_3 <= 0
 capacity_1: + 0.5 x_1_1 + 4 y_1_1 + x_2_1 + 0 y_2_1 <= 100
 capacity_2: + 0.5 x_1_2 + 4 y_1_2 + x_2_2 + 0 y_2_2 <= 100
 capacity_3: + 0.5 x_1_3 + 4 y_1_3 + x_2_3 + 0 y_2_3 <= 60.5
Generals
 x_1_1 x_1_2 x_1_3
 x_2_1 x_2_2 x_2_3
Binaries
 y_1_1 y_1_2 y_1_3
 y_2_1 y_2_2 y_2_3
End
