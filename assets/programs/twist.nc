(Four twisted flutes on a square bar, then a ring in its end.)
(The table tilts about X and turns about Z, and both axes pass through the origin.)
G21 G90 G94
T1 M6 (8 mm ball end mill)
S9000 M3

(With A at 90 the bar lies level, Y runs along it, and Z is the distance from its axis.)
G0 A90 C0
G0 X0 Y26 Z26
#<flute> = 0
o1 while [#<flute> LT 4]
  #<radius> = 12
  o2 while [#<radius> GE 9]
    G0 Y26 C[90 * #<flute>]
    G0 Z#<radius>
    G93 G1 Y-12 C[90 * #<flute> + 90] F18
    G94 G1 Z20 F1500
    G0 Z26
    #<radius> = [#<radius> - 3]
  o2 endwhile
  #<flute> = [#<flute> + 1]
o1 endwhile
G91 G28 Z0
G90

(Now X, Y and Z are the tip's place on the part. It rounds a groove while the tool leans outwards.)
G43.4 H1
G0 X0 Y-4 Z26 A25 C360
G1 Z18.5 F300
#<angle> = 5
o3 while [#<angle> LE 360]
  G1 X[4 * SIN[#<angle>]] Y[-4 * COS[#<angle>]] C[360 + #<angle>] F500
  #<angle> = [#<angle> + 5]
o3 endwhile
G0 Z26
G49
G91 G28 Z0
G90 G0 A0
M30
