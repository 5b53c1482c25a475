\ Spillover lot-sizing model, version 1, facility form
\ x_i_t: units of item i made in period t; y_i_t: its setup
\ z_i_t_d: made in t for the demand of d; u_i_d: unmet; w_i_t: pinned beyond all demand
\ item 1: "hinge"
\ item 2: "latch\nEnd"
Minimize
 cost: + 3 x_1_1 + 80 y_1_1 + 3 x_1_2 + 80 y_1_2 + 3 x_1_3 + 95 y_1_3 + 0 z_1_1_1 + 4 z_1_2_1
 + 8 z_1_3_1 + 512 u_1_1 + z_1_2_3 + 2 z_1_1_3 + 0 z_1_3_3 + 504 u_1_3 + 5 w_1_1 + 0 x_2_1 + 0 y_2_1
 + 0 x_2_2 + 0 y_2_2 + 0 x_2_3 + 0 y_2_3 + 0 z_2_2_2 + 10000 z_2_3_2 + 1020000 u_2_2 + 0 z_2_2_3
 + 0 z_2_3_3 + 1010000 u_2_3 + 0 w_2_3 + 0 w_2_1 + 0 one
Subject To
 constant: one = 1
 demand_1_1: + u_1_1 + z_1_1_1 + z_1_2_1 + z_1_3_1 = 15
 open_z_1_1_1: + z_1_1_1 - 15 y_1_1 <= 0
 open_z_1_2_1: + z_1_2_1 - 15 y_1_2 <= 0
 open_z_1_3_1: + z_1_3_1 - 15 y_1_3 <= 0
 demand_1_3: + u_1_3 + z_1_1_3 + z_1_2_3 + z_1_3_3 = 90
 open_z_1_1_3: + z_1_1_3 - 15 y_1_1 <= 0
 open_z_1_2_3: + z_1_2_3 - 90 y_1_2 <= 0
 open_z_1_3_3: + z_1_3_3 - 90 y_1_3 <= 0
 lot_1_1: + x_1_1 - z_1_1_1 - z_1_1_3 - w_1_1 = 0
 lot_1_2: + x_1_2 - z_1_2_1 - z_1_2_3 = 0
 lot_1_3: + x_1_3 - z_1_3_1 - z_1_3_3 = 0
 pin_1_1: x_1_1 = 15
 setup_1_1: + x_1_1 - 15 y_1_1 <= 0
 setup_1_2: + x_1_2 - 105 y_1_2 <= 0
 setup_1_3: + x_1_3 - 105 y_1_3 <= 0
 demand_2_2: + u_2_2 + z_2_2_2 + z_2_3_2 = 30
 open_z_2_2_2: + z_2_2_2 - 30 y_2_2 <= 0
 open_z_2_3_2: + z_2_3_2 - 10 y_2_3 <= 0
 demand_2_3: + u_2_3 + z_2_2_3 + z_2_3_3 = 10
 open_z_2_2_3: + z_2_2_3 - 10 y_2_2 <= 0
 open_z_2_3_3: + z_2_3_3 - 10 y_2_3 <= 0
 lot_2_1: + x_2_1 - w_2_1 = 0
 lot_2_2: + x_2_2 - z_2_2_2 - z_2_2_3 = 0
 lot_2_3: + x_2_3 - z_2_3_2 - z_2_3_3 - w_2_3 = 0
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
