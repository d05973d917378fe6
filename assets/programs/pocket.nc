(Pocket, dish and holes in a 90 x 60 x 18 mm block; zero is the centre of its top)
G21 G90 G17 G94

(Shoulder, climb milled)
T1 M6
S6000 M3
G0 X52 Y-30 Z2
Z-5
G1 X-36 F1200
G2 X-45 Y-21 R9
G1 Y21
G2 X-36 Y30 R9
G1 X36
G2 X45 Y21 R9
G1 Y-21
G2 X36 Y-30 R9
G0 Z2

(Pocket: a helix down, then outwards, at two depths)
#<z> = 0
o100 repeat [2]
  G0 X-14 Y0
  G1 Z[#<z> + 0.3] F600
  #<z> = [#<z> - 4.5]
  G3 X-14 Y0 Z#<z> I-4 J0 P3
  G3 X-14 Y0 I-4 J0
  G1 Y5 F1200
  X-22
  Y-5
  X-14
  Y0
  X-9
  Y9
  G3 X-11 Y11 R2
  G1 X-25
  G3 X-27 Y9 R2
  G1 Y-9
  G3 X-25 Y-11 R2
  G1 X-11
  G3 X-9 Y-9 R2
  G1 Y0
  G0 Z2
o100 endrepeat
G0 Z20

(Dish: rings on a sphere of radius 24)
T2 M6
S9000 M3
G0 X18 Y0 Z2
G1 Z-6 F300
#<r> = 1.2
o110 while [#<r> LT 13.5]
  G1 X[18 + #<r>] Z[14 - SQRT[400 - #<r> * #<r>]] F900
  G3 I[-#<r>] J0
  #<r> = [#<r> + 1.2]
o110 endwhile
G0 Z20

(Holes)
T3 M6
S4000 M3
G0 X34 Y19
G98 G83 Z-12 R1 Q4 F300
Y-19
X2
Y19
G80
G0 Z30
M5
M30
