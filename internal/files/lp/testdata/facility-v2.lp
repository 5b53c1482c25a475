\ Spillover lot-sizing model, version 2, facility form
\ x_i_t: units of item i made in period t; y_i_t: its setup
\ z_i_t_d: made in t for the demand of d; u_i_d: unmet; w_i_t: made beyond all demand
\ v_i_t_d, g_i_t: as z and w, for a receipt; s_i_t: stock at the end of t
\ k_i_t: multiples in a lot; q_i_t: shortfall; o_t, o_m_t: overtime, of resource m
\ _r2 after t: on the item's second route
\ resource 1: "mill"
\ resource 2: "lathe"
\ resource 3: "crew\nEnd"
\ item 1: "gear"
\   route 1: "milled"
\   route 2: "turned\r\nEnd"
\ item 2: "shaft"
\   route 1: "turned\r\nEnd"
Minimize
 cost: + 3 x_1_1_r1 + 20 y_1_1_r1 + 3 x_1_2_r1 + 20 y_1_2_r1 + 3 x_1_3_r1 + 20 y_1_3_r1 + 3 x_1_4_r1
 + 20 y_1_4_r1 + 4 x_1_1_r2 + 5 y_1_1_r2 + 4 x_1_2_r2 + 5 y_1_2_r2 + 4 x_1_3_r2 + 8 y_1_3_r2
 + 4 x_1_4_r2 + 8 y_1_4_r2 + 0 z_1_1_r1_1 + 6 z_1_2_r1_1 + 6 z_1_2_r2_1 + 12 z_1_3_r1_1
 + 12 z_1_3_r2_1 + 18 z_1_4_r2_1 + 114 u_1_1 + z_1_2_r1_3 + z_1_2_r2_3 + 2 z_1_1_r1_3 + 0 z_1_3_r1_3
 + 0 z_1_3_r2_3 + 6 z_1_4_r2_3 + 102 u_1_3 + z_1_3_r1_4 + z_1_3_r2_4 + 2 z_1_2_r1_4 + 2 z_1_2_r2_4
 + 3 z_1_1_r1_4 + 0 z_1_4_r2_4 + 96 u_1_4 + w_1_4_r2 + 2 w_1_3_r1 + 2 w_1_3_r2 + 3 w_1_2_r1
 + 3 w_1_2_r2 + 4 w_1_1_r1 + 4 w_1_1_r2 + 2 x_2_1 + 0 y_2_1 + 2 x_2_2 + 0 y_2_2 + 2 x_2_3 + 0 y_2_3
 + 2 x_2_4 + 0 y_2_4 + 3 q_2_1 + 3 q_2_2 + 3 q_2_3 + 3 q_2_4 + 0 v_2_2_2 + 4 z_2_2_2 + 8 z_2_3_2
 + 1000012 u_2_2 + 0.5 v_2_2_3 + 0 z_2_2_3 + 4 z_2_3_3 + 1000008 u_2_3 + 0.5 z_2_2_4 + v_2_2_4
 + 0 z_2_3_4 + 1000004 u_2_4 + 0.5 w_2_3 + w_2_2 + 1.5 w_2_1 + 1.5 g_2_2 + 10 o_3_1 + 10 o_3_2
 + 10 o_3_3 + 1.5 one
Subject To
 constant: one = 1
 demand_1_1: + u_1_1 + z_1_1_r1_1 + z_1_2_r1_1 + z_1_2_r2_1 + z_1_3_r1_1 + z_1_3_r2_1 + z_1_4_r2_1
 = 12
 open_z_1_1_r1_1: + z_1_1_r1_1 - 12 y_1_1_r1 <= 0
 open_z_1_2_r1_1: + z_1_2_r1_1 - 12 y_1_2_r1 <= 0
 open_z_1_2_r2_1: + z_1_2_r2_1 - 12 y_1_2_r2 <= 0
 open_z_1_3_r1_1: + z_1_3_r1_1 - 12 y_1_3_r1 <= 0
 open_z_1_3_r2_1: + z_1_3_r2_1 - 12 y_1_3_r2 <= 0
 open_z_1_4_r2_1: + z_1_4_r2_1 - 7 y_1_4_r2 <= 0
 demand_1_3: + u_1_3 + z_1_1_r1_3 + z_1_2_r1_3 + z_1_2_r2_3 + z_1_3_r1_3 + z_1_3_r2_3 + z_1_4_r2_3
 = 45
 open_z_1_1_r1_3: + z_1_1_r1_3 - 12 y_1_1_r1 <= 0
 open_z_1_2_r1_3: + z_1_2_r1_3 - 30 y_1_2_r1 <= 0
 open_z_1_2_r2_3: + z_1_2_r2_3 - 30 y_1_2_r2 <= 0
 open_z_1_3_r1_3: + z_1_3_r1_3 - 30 y_1_3_r1 <= 0
 open_z_1_3_r2_3: + z_1_3_r2_3 - 30 y_1_3_r2 <= 0
 open_z_1_4_r2_3: + z_1_4_r2_3 - 7 y_1_4_r2 <= 0
 demand_1_4: + u_1_4 + z_1_1_r1_4 + z_1_2_r1_4 + z_1_2_r2_4 + z_1_3_r1_4 + z_1_3_r2_4 + z_1_4_r2_4
 = 10
 open_z_1_1_r1_4: + z_1_1_r1_4 - 10 y_1_1_r1 <= 0
 open_z_1_2_r1_4: + z_1_2_r1_4 - 10 y_1_2_r1 <= 0
 open_z_1_2_r2_4: + z_1_2_r2_4 - 10 y_1_2_r2 <= 0
 open_z_1_3_r1_4: + z_1_3_r1_4 - 10 y_1_3_r1 <= 0
 open_z_1_3_r2_4: + z_1_3_r2_4 - 10 y_1_3_r2 <= 0
 open_z_1_4_r2_4: + z_1_4_r2_4 - 7 y_1_4_r2 <= 0
 lot_1_1_r1: + x_1_1_r1 - z_1_1_r1_1 - z_1_1_r1_3 - z_1_1_r1_4 - w_1_1_r1 = 0
 lot_1_1_r2: + x_1_1_r2 - w_1_1_r2 = 0
 lot_1_2_r1: + x_1_2_r1 - z_1_2_r1_1 - z_1_2_r1_3 - z_1_2_r1_4 - w_1_2_r1 = 0
 open_w_1_2_r1: + w_1_2_r1 - 9 y_1_2_r1 <= 0
 lot_1_2_r2: + x_1_2_r2 - z_1_2_r2_1 - z_1_2_r2_3 - z_1_2_r2_4 - w_1_2_r2 = 0
 open_w_1_2_r2: + w_1_2_r2 - 9 y_1_2_r2 <= 0
 lot_1_3_r1: + x_1_3_r1 - z_1_3_r1_1 - z_1_3_r1_3 - z_1_3_r1_4 - w_1_3_r1 = 0
 open_w_1_3_r1: + w_1_3_r1 - 9 y_1_3_r1 <= 0
 lot_1_3_r2: + x_1_3_r2 - z_1_3_r2_1 - z_1_3_r2_3 - z_1_3_r2_4 - w_1_3_r2 = 0
 open_w_1_3_r2: + w_1_3_r2 - 9 y_1_3_r2 <= 0
 lot_1_4_r1: + x_1_4_r1 = 0
 lot_1_4_r2: + x_1_4_r2 - z_1_4_r2_1 - z_1_4_r2_3 - z_1_4_r2_4 - w_1_4_r2 = 0
 pin_1_1_r1: x_1_1_r1 = 12
 setup_1_1_r1: + x_1_1_r1 - 12 y_1_1_r1 <= 0
 setup_1_2_r1: + x_1_2_r1 - 30 y_1_2_r1 <= 0
 min_lot_1_2_r1: + x_1_2_r1 - 10 y_1_2_r1 >= 0
 multiple_1_2_r1: + x_1_2_r1 - 5 k_1_2_r1 = 0
 setup_1_3_r1: + x_1_3_r1 - 30 y_1_3_r1 <= 0
 min_lot_1_3_r1: + x_1_3_r1 - 10 y_1_3_r1 >= 0
 multiple_1_3_r1: + x_1_3_r1 - 5 k_1_3_r1 = 0
 setup_1_4_r1: + x_1_4_r1 + 0 y_1_4_r1 <= 0
 pin_1_1_r2: x_1_1_r2 = 0
 setup_1_1_r2: + x_1_1_r2 + 0 y_1_1_r2 <= 0
 setup_1_2_r2: + x_1_2_r2 - 30 y_1_2_r2 <= 0
 min_lot_1_2_r2: + x_1_2_r2 - 10 y_1_2_r2 >= 0
 multiple_1_2_r2: + x_1_2_r2 - 5 k_1_2_r2 = 0
 setup_1_3_r2: + x_1_3_r2 - 30 y_1_3_r2 <= 0
 min_lot_1_3_r2: + x_1_3_r2 - 10 y_1_3_r2 >= 0
 multiple_1_3_r2: + x_1_3_r2 - 5 k_1_3_r2 = 0
 pin_1_4_r2: x_1_4_r2 = 7
 setup_1_4_r2: + x_1_4_r2 - 7 y_1_4_r2 <= 0
 demand_2_2: + u_2_2 + v_2_2_2 + z_2_2_2 + z_2_3_2 = 3
 open_z_2_2_2: + z_2_2_2 - 3 y_2_2 <= 0
 open_z_2_3_2: + z_2_3_2 - 3 y_2_3 <= 0
 demand_2_3: + u_2_3 + v_2_2_3 + z_2_2_3 + z_2_3_3 = 8
 open_z_2_2_3: + z_2_2_3 - 8 y_2_2 <= 0
 open_z_2_3_3: + z_2_3_3 - 8 y_2_3 <= 0
 demand_2_4: + u_2_4 + v_2_2_4 + z_2_2_4 + z_2_3_4 = 8
 open_z_2_2_4: + z_2_2_4 - 8 y_2_2 <= 0
 open_z_2_3_4: + z_2_3_4 - 8 y_2_3 <= 0
 lot_2_1: + x_2_1 - w_2_1 = 0
 receipt_2_2: + v_2_2_2 + v_2_2_3 + v_2_2_4 + g_2_2 = 5
 lot_2_2: + x_2_2 - z_2_2_2 - z_2_2_3 - z_2_2_4 - w_2_2 = 0
 open_w_2_2: + w_2_2 - 4 y_2_2 <= 0
 lot_2_3: + x_2_3 - z_2_3_2 - z_2_3_3 - z_2_3_4 - w_2_3 = 0
 open_w_2_3: + w_2_3 - 4 y_2_3 <= 0
 stock_2_1: + s_2_1 = 3
 stock_2_2: + s_2_2 - s_2_1 - w_2_1 - v_2_2_3 - v_2_2_4 - g_2_2 = -3
 stock_2_3: + s_2_3 - s_2_2 - z_2_2_4 - w_2_2 + v_2_2_3 = 0
 stock_2_4: + s_2_4 - s_2_3 - w_2_3 + v_2_2_4 + z_2_2_4 = 0
 pin_2_1: x_2_1 = 0
 setup_2_1: + x_2_1 + 0 y_2_1 <= 0
 setup_2_2: + x_2_2 - 16 y_2_2 <= 0
 setup_2_3: + x_2_3 - 16 y_2_3 <= 0
 setup_2_4: + x_2_4 + 0 y_2_4 <= 0
 safety_stock_2_1: + s_2_1 + q_2_1 >= 4
 max_stock_2_1: + s_2_1 <= 12
 safety_stock_2_2: + s_2_2 + q_2_2 >= 4
 max_stock_2_2: + s_2_2 <= 12
 safety_stock_2_3: + s_2_3 + q_2_3 >= 4
 max_stock_2_3: + s_2_3 <= 12
 safety_stock_2_4: + s_2_4 + q_2_4 >= 2
 max_stock_2_4: + s_2_4 <= 12
 capacity_1_1: + x_1_1_r1 + 2 y_1_1_r1 <= 40
 capacity_1_2: + x_1_2_r1 + 2 y_1_2_r1 <= 40
 capacity_1_3: + x_1_3_r1 + 2 y_1_3_r1 <= 40
 capacity_1_4: + x_1_4_r1 + 2 y_1_4_r1 <= 0
 capacity_2_1: + 0.5 x_1_1_r2 + 2 y_1_1_r2 + x_2_1 + 0 y_2_1 <= 30
 capacity_2_2: + 0.5 x_1_2_r2 + 2 y_1_2_r2 + x_2_2 + 0 y_2_2 <= 30
 capacity_2_3: + 0.5 x_1_3_r2 + 2 y_1_3_r2 + x_2_3 + 0 y_2_3 <= 30
 capacity_2_4: + 0.5 x_1_4_r2 + 2 y_1_4_r2 + x_2_4 + 0 y_2_4 <= 30
 capacity_3_1: + 0.2 x_1_1_r1 + 0 y_1_1_r1 - o_3_1 <= 5
 overtime_3_1: + o_3_1 <= 2
 capacity_3_2: + 0.2 x_1_2_r1 + 0 y_1_2_r1 - o_3_2 <= 5
 overtime_3_2: + o_3_2 <= 2
 capacity_3_3: + 0.2 x_1_3_r1 + 0 y_1_3_r1 - o_3_3 <= 5
 overtime_3_3: + o_3_3 <= 2
 capacity_3_4: + 0.2 x_1_4_r1 + 0 y_1_4_r1 <= 4
Generals
 x_1_1_r1 x_1_2_r1 k_1_2_r1 x_1_3_r1 k_1_3_r1 x_1_4_r1 x_1_1_r2 x_1_2_r2 k_1_2_r2 x_1_3_r2 k_1_3_r2
 x_1_4_r2
 x_2_1 x_2_2 x_2_3 x_2_4
Binaries
 y_1_1_r1 y_1_2_r1 y_1_3_r1 y_1_4_r1 y_1_1_r2 y_1_2_r2 y_1_3_r2 y_1_4_r2
 y_2_1 y_2_2 y_2_3 y_2_4
End
