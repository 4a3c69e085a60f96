"""Repeats the experiments of Alcubierre et al. (2000), and judges their claims."""
