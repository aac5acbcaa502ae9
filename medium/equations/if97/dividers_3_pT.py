"""The subregions of v(p,T) in region 3, and their dividers (IAPWS SR5-05(2016))."""

from medium.equations.series import Output, Series, Variable

T3ab_p = Series(
    "SR5-05, Eq. (2)",
    Output("T"),
    Variable("p", 1e6, form="log"),
    None,
    (
        (0, 0, 1547.93642129415),
        (1, 0, -187.661219490113),
        (2, 0, 21.3144632222113),
        (-1, 0, -1918.87498864292),
        (-2, 0, 918.419702359447),
    ),
)

T3cd_p = Series(
    "SR5-05, Eq. (1)",
    Output("T"),
    Variable("p", 1e6),
    None,
    (
        (0, 0, 585.276966696349),
        (1, 0, 2.78233532206915),
        (2, 0, -0.0127283549295878),
        (3, 0, 0.000159090746562729),
    ),
)

T3ef_p = Series(
    "SR5-05, Eq. (3)",
    Output("T"),
    Variable("p", 1e6, shift=-22.064),
    None,
    (
        (0, 0, 647.096),
        (1, 0, 3.727888004),
    ),
)

T3gh_p = Series(
    "SR5-05, Eq. (1)",
    Output("T"),
    Variable("p", 1e6),
    None,
    (
        (0, 0, -24928.4240900418),
        (1, 0, 4281.43584791546),
        (2, 0, -269.02917314013),
        (3, 0, 7.51608051114157),
        (4, 0, -0.0787105249910383),
    ),
)

T3ij_p = Series(
    "SR5-05, Eq. (1)",
    Output("T"),
    Variable("p", 1e6),
    None,
    (
        (0, 0, 584.814781649163),
        (1, 0, -0.616179320924617),
        (2, 0, 0.260763050899562),
        (3, 0, -0.00587071076864459),
        (4, 0, 5.15308185433082e-05),
    ),
)

T3jk_p = Series(
    "SR5-05, Eq. (1)",
    Output("T"),
    Variable("p", 1e6),
    None,
    (
        (0, 0, 617.229772068439),
        (1, 0, -7.70600270141675),
        (2, 0, 0.697072596851896),
        (3, 0, -0.0157391839848015),
        (4, 0, 0.000137897492684194),
    ),
)

T3mn_p = Series(
    "SR5-05, Eq. (1)",
    Output("T"),
    Variable("p", 1e6),
    None,
    (
        (0, 0, 535.339483742384),
        (1, 0, 7.61978122720128),
        (2, 0, -0.158365725441648),
        (3, 0, 0.00192871054508108),
    ),
)

T3op_p = Series(
    "SR5-05, Eq. (2)",
    Output("T"),
    Variable("p", 1e6, form="log"),
    None,
    (
        (0, 0, 969.461372400213),
        (1, 0, -332.500170441278),
        (2, 0, 64.2859598466067),
        (-1, 0, 773.845935768222),
        (-2, 0, -1523.13732937084),
    ),
)

T3qu_p = Series(
    "SR5-05, Eq. (1)",
    Output("T"),
    Variable("p", 1e6),
    None,
    (
        (0, 0, 565.603648239126),
        (1, 0, 5.29062258221222),
        (2, 0, -0.102020639611016),
        (3, 0, 0.00122240301070145),
    ),
)

T3rx_p = Series(
    "SR5-05, Eq. (1)",
    Output("T"),
    Variable("p", 1e6),
    None,
    (
        (0, 0, 584.561202520006),
        (1, 0, -1.02961025163669),
        (2, 0, 0.243293362700452),
        (3, 0, -0.00294905044740799),
    ),
)

T3uv_p = Series(
    "SR5-05, Eq. (1)",
    Output("T"),
    Variable("p", 1e6),
    None,
    (
        (0, 0, 528.199646263062),
        (1, 0, 8.90579602135307),
        (2, 0, -0.222814134903755),
        (3, 0, 0.00286791682263697),
    ),
)

T3wx_p = Series(
    "SR5-05, Eq. (2)",
    Output("T"),
    Variable("p", 1e6, form="log"),
    None,
    (
        (0, 0, 7.2805260914538),
        (1, 0, 97.3505869861952),
        (2, 0, 14.7370491183191),
        (-1, 0, 329.196213998375),
        (-2, 0, 873.371668682417),
    ),
)

# Tables 2 and 10, from the highest pressure down. A row holds above its pressure, and lists
# subregions from cold to hot with the divider between each two; "sat" is the saturation line.
SUBREGIONS = (
    (40e6, "a ab b"),
    (25e6, "c cd d ab e ef f"),
    (23.5e6, "c cd g gh h ef i ij j jk k"),
    (23e6, "c cd l gh h ef i ij j jk k"),
    (22.5e6, "c cd l gh m mn n ef o op p ij j jk k"),
    (22.11e6, "c cd q qu u uv v ef w wx x rx r jk k"),
    (22.064e6, "c cd q qu u uv y ef z wx x rx r jk k"),
    (21.93161551e6, "c cd q qu u uv y sat z wx x rx r jk k"),
    (21.90096265e6, "c cd q qu u sat z wx x rx r jk k"),
    (21.04336732e6, "c cd q qu u sat x rx r jk k"),
    (20.5e6, "c cd s sat r jk k"),
    (19.00881189173929e6, "c cd s sat t"),
    (16.5291642526e6, "c sat t"),
)
