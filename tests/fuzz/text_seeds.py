"""Numbers, expressions, options and tables."""

SEEDS = {
    "number": ["-7.6e-400", "1/3", "0x1.8p-3", "1.0D0", " .5 ", "12345678901234567890123", "nan"],
    "expression": ["1+x^2", "exp(-2*x)/sqrt(abs(x))", "x**(-1/2)", "atan(pi*cosh(x))-log(e)^3"],
    "options": [
        "arith=mpfr:100\nround=17\ninputs=f32\nscheme=de-boor\nderivative=1:2\nside=left",
        "outside=sum\nrequire=normwise\nmax-ulp=0.5\nseed=7\ncases=9\nthreads=2\nshard=1/3",
        "id=#3\nhomogeneous\ndecimal=comma\nformat=csv\nlimit=degree=9\narith=ball:64"],
    "table": [
        "x,y\r\n0.5,1e-3\r\n1,\r\n", "Title\n\n\"\";\"x\"\n\"1\";0,5\n\"2\";1.234,5\n",
        "# c\n 0.5   1.0D0 # d\n1\t-1.#INF\n", ",0,1\n0,1/3,0x1p-3\n1,NA,\u22121\n",
        "| u:v | z |\n|---|---|\n| 1:2 | 1.0-100 |\n", "[(np.float64(1), '2')]",
        "1,2\n".encode("utf-16"), "1.5 2\n" * 205],
}
