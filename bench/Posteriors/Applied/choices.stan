// Multinomial logistic regression, against the first choice.
data { int N; int K; matrix[N, K] X; int C; array[N] int y; }
parameters { vector[C - 1] alpha; matrix[C - 1, K] beta; }
model {
  alpha ~ normal(0, 2);
  to_vector(beta) ~ normal(0, 2);
  y ~ categorical_logit_glm(X, append_row(0, alpha), append_col(rep_vector(0, K), beta'));
}
