within SteamMedium;
package WaterIF97 "Water and steam by IAPWS-IF97"
  extends PartialWater(
    mediumName="SteamMedium.WaterIF97",
    final formulation=Internal.IF97,
    h_default=$h_IF97);
end WaterIF97;
