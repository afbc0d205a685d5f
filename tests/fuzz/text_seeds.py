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
SEEDS["table"] += [
    "A =\n\n 1.0e+03 *\n Columns 1 through 2\n 0.1 0.2\n Column 3\n 0.3\n", "[1] 0.5 1\n[3] 2\n",
    "   [,1]\n[1,] 0.5\n   [,2]\n[1,] 1\n", "x = array([[0.5, 1], # c\n [2, 3]], dtype=f)\n",
    "0.5 [1. 2.]\n1 (Fraction(1, 3), 2)\n", "Run 7\n x y\n0 0.5 1\n1 1.0 2\n", "[1 2; 3 4]",
    "# y,x,t\n1,2,0:1:2\n", "0,1\n0.5,2.0\n"]


def npy(descr, order, shape, version=1):
    header = f"{{'descr': {descr!r}, 'fortran_order': {order}, 'shape': {shape}, }}\n".encode()
    length = len(header).to_bytes(2 if version == 1 else 4, "little")
    return b"\x93NUMPY" + bytes([version, 0]) + length + header + bytes(range(48))


SEEDS["npy"] = [
    npy("<f8", False, (3, 2)), npy(">f2", True, (8, 3), 2), npy("<i8", False, (6,)),
    npy([("index", "<u4"), ("x", ">f4"), ("", "|V4"), ("y", "<U1")], False, (3,), 3)]
