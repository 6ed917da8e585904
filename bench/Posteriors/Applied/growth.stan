// Logistic growth curves by subject. Each has much data, so the centred form is the better.
data { int N; int J; array[N] int subject; vector[N] t; vector[N] y; }
parameters {
  real mu_top; real<lower=0> sd_top; vector[J] top;
  real mu_middle; real<lower=0> sd_middle; vector[J] middle;
  real<lower=0> rate; real<lower=0> sigma;
}
model {
  [mu_top, mu_middle] ~ normal(3, 2);
  [sd_top, sd_middle, sigma] ~ std_normal();
  top ~ normal(mu_top, sd_top);
  middle ~ normal(mu_middle, sd_middle);
  rate ~ lognormal(0, 1);
  y ~ normal(exp(top)[subject] .* inv_logit(rate * (t - middle[subject])), sigma);
}
