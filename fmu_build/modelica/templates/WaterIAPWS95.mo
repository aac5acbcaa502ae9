within SteamMedium;
package WaterIAPWS95 "Water and steam by IAPWS-95"
  extends PartialWater(
    mediumName="SteamMedium.WaterIAPWS95",
    final formulation=Internal.IAPWS95,
    h_default=$h_IAPWS95);
end WaterIAPWS95;
