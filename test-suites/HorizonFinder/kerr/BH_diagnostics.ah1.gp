# apparent horizon 1
#
# column  1 = cctk_iteration
# column  2 = cctk_time
# column  3 = centroid_x
# column  4 = centroid_y
# column  5 = centroid_z
# column  6 = min radius
# column  7 = max radius
# column  8 = mean radius
# column  9 = quadrupole_xx
# column 10 = quadrupole_xy
# column 11 = quadrupole_xz
# column 12 = quadrupole_yy
# column 13 = quadrupole_yz
# column 14 = quadrupole_zz
# column 15 = min x
# column 16 = max x
# column 17 = min y
# column 18 = max y
# column 19 = min z
# column 20 = max z
# column 21 = xy-plane circumference
# column 22 = xz-plane circumference
# column 23 = yz-plane circumference
# column 24 = ratio of xz/xy-plane circumferences
# column 25 = ratio of yz/xy-plane circumferences
# column 26 = area
# column 27 = m_irreducible
# column 28 = areal radius
# column 29 = expansion Theta_(l)
0 0 0.059954038877992243 0.14000108548569803 -0.14999249404448178 1.7357161809013337 1.9693209375977694 1.8177671626928538 1.0901754917931006 0.069601374335483385 -0.034134830268048796 1.1481660019445232 0.022759430956607495 1.0691200154851583 -1.708762043910284 1.9086022201700352 -1.658261825807821 2.0582384910844391 -1.9395127315872103 1.6394982574016395 12.564661567287615 11.626537032934642 11.622608923141899 0.9253362671705061 0.92502363560683776 45.232398848411989 0.94861477064117827 1.8972295412823565 1.1172255085082615e-05
