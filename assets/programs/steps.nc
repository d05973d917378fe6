(Quick cuts across the block make steps, and one slot then runs through them all)
G21 G90 G17 G94 G54
T1 M6
S12000 M3
G0 X4.8 Y-14 Z5
(Down to 2 mm, from X0 to X20)
G0 Z-2
G1 Y14 F2700
G0 X14.6
G1 Y-14
(Down to 3 mm, from X40 to X60)
G0 X45 Z-3
G1 Y14
G0 X54.8
G1 Y-14
(Down to 1 mm, from X60 to X80)
G0 X64.6 Z-1
G1 Y14
G0 X74.4
G1 Y-14
G0 Z5
(The slot: 2, 4, 1, 3 and 4 mm deep in turn)
S4000
G0 X-20 Y0
G0 Z-4
G1 X115 F900
G0 Z5
M5
M30
