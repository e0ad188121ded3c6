[Version] 2.0
# GHz S RI R 50
[Number of Ports] 4
[Number of Frequencies] 2
[Reference] 50 50 50 50
[Matrix Format] Lower
[Network Data]
0.01 0 0
0.9 0 0 0
0 0 0 0 0 0
0 0 0 0 0.9 0 0 0
1 0 0
0.5 0.1 0 0
0 0 0 0 0 0
0 0 0 0 0.5 0.1 0 0
[End]
