// The Beverton-Holt curve, recruits = alpha SSB / (beta + SSB), in terms of steepness: the share of unfished
// recruitment that is left at a fifth of the unfished spawning biomass (Mace and Doonan 1988).

FUNCTION number beverton_holt_alpha(number steepness, number unfished_ssb, number unfished_ssb_per_recruit)
  return 4 * steepness * unfished_ssb / (unfished_ssb_per_recruit * (5 * steepness - 1));

FUNCTION number beverton_holt_beta(number steepness, number unfished_ssb)
  return unfished_ssb * (1 - steepness) / (5 * steepness - 1);

FUNCTION number beverton_holt(number ssb, number alpha, number beta)
  return alpha * ssb / (beta + ssb);
