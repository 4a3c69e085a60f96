# The parameters that Kranc gives every thorn.
drop verbose timelevels rhs_timelevels other_timelevels tile_size *_MaxNumEvolvedVars *_MaxNumArrayEvolvedVars
drop *_calc_every *_calc_offset *_bound_speed *_bound_limit *_bound_scalar
