(A made-up example: a stepped shaft, roughed and finished on a Fanuc-style lathe)
G21 G18 G99
T0101
G50 S3000
G96 S160 M3
G0 X32. Z2.
G71 U1.5 R0.5
G71 P10 Q20 U0.4 W0.1 F0.15
N10 G0 X12.
G1 Z0. F0.08
X16. Z-2.
Z-15.
G2 X22. Z-18. R3.
G1 X24.
Z-30.
N20 X32.
G70 P10 Q20
G28 U0. W0.
M30
