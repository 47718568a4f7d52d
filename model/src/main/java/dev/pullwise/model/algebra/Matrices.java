package dev.pullwise.model.algebra;

/**
 * The little linear algebra that chains need. Every sum has a fixed order, so results keep their
 * bits.
 */
public final class Matrices {
  private Matrices() {}

  public static double[][] power(double[][] matrix, int exponent) {
    if (exponent == 1) {
      return matrix;
    }
    double[][] half = power(matrix, exponent / 2);
    double[][] even = multiply(half, half);
    return exponent % 2 == 0 ? even : multiply(matrix, even);
  }

  public static double[][] identity(int size) {
    double[][] identity = new double[size][size];
    for (int row = 0; row < size; row++) {
      identity[row][row] = 1;
    }
    return identity;
  }

  public static double[][] transposed(double[][] matrix) {
    double[][] transposed = new double[matrix.length][matrix.length];
    for (int row = 0; row < matrix.length; row++) {
      for (int column = 0; column < matrix.length; column++) {
        transposed[column][row] = matrix[row][column];
      }
    }
    return transposed;
  }

  public static double[][] normalized(double[][] matrix) {
    for (double[] row : matrix) {
      double total = 0;
      for (double entry : row) {
        total += entry;
      }
      for (int column = 0; column < row.length; column++) {
        row[column] /= total;
      }
    }
    return matrix;
  }

  public static double[][] multiply(double[][] left, double[][] right) {
    double[][] product = new double[left.length][];
    for (int row = 0; row < left.length; row++) {
      product[row] = blend(left[row], right);
    }
    return product;
  }

  /**
   * The weighted sum of the rows. This is the solver's inner loop, and a solve is over before the
   * optimizing compiler gets to it, so it takes four rows a pass by itself.
   */
  public static double[] blend(double[] weights, double[][] rows) {
    double[] sum = new double[rows.length];
    int row = 0;
    for (; row + 4 <= rows.length; row += 4) {
      addFour(sum, weights, rows, row);
    }
    for (; row < rows.length; row++) {
      addScaled(sum, weights[row], rows[row]);
    }
    return sum;
  }

  private static void addFour(double[] sum, double[] weights, double[][] rows, int first) {
    double wa = weights[first];
    double wb = weights[first + 1];
    double wc = weights[first + 2];
    double wd = weights[first + 3];
    double[] a = rows[first];
    double[] b = rows[first + 1];
    double[] c = rows[first + 2];
    double[] d = rows[first + 3];
    for (int i = 0; i < sum.length; i++) {
      sum[i] += (wa * a[i] + wb * b[i]) + (wc * c[i] + wd * d[i]);
    }
  }

  public static void addScaled(double[] sum, double weight, double[] term) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += weight * term[i];
    }
  }

  public static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }
}
