# Written by data-raw/population.R. Do not edit.

#' @rdname af_population
#' @name af_population
#' @section Calibrated values:
#' | Name | Default | 90% posterior interval |
#' | ---|---|--- |
#' | `t_c_mean` | 96.71 | 94.1 to 105 |
#' | `t_c_female` | 3.515 | 1.23 to 6.31 |
#' | `t_c_sd` | 19.54 | 17 to 24.3 |
#' | `log_v1_mean` | 4.187 | 3.71 to 5.48 |
#' | `log_v1_sd` | 1.673 | 1.43 to 2.48 |
#' | `log_r70_mean` | 8.931 | 8.6 to 9.4 |
#' | `log_r70_sd` | 1.92 | 1.49 to 2.49 |
#' | `correlation` | -0.01237 | -0.214 to 0.238 |
#' | `t_d` | 3.233 | 2.43 to 3.92 |
#' | `lambda` | 0.08827 | 0.0673 to 0.125 |
#' | `v_max_ratio` | 2.084 | 0.565 to 5.07 |
#' | `mu` | 118.6 | 78.9 to 261 |
#' | `beta` | 67.94 | 39.6 to 271 |
#' | `diagnosis_rate` | 3.752 | 2.17 to 5.02 |
#'
#' @section Fit to the calibration targets:
#' From 200,000 patients on a seed that the calibration did not use.
#'
#' | Source | Target | Unit | Published | Simulated | Ratio |
#' | ---|---|---|---|---|--- |
#' | heeringa2006 | prevalence 55-59 | % | 0.7 | 0.701 | 1.00 |
#' | heeringa2006 | prevalence 85+ | % | 17.8 | 23 | 1.29 |
#' | heeringa2006 | incidence 55-59 | per 1000 | 1.1 | 1.22 | 1.11 |
#' | heeringa2006 | incidence 80-84 | per 1000 | 20.7 | 17.9 | 0.87 |
#' | men1913 | prevalence male 70 | % | 4.6 | 5.23 | 1.14 |
#' | men1913 | prevalence male 80 | % | 12.5 | 14.1 | 1.13 |
#' | heeringa2006 | lifetime_risk male 55 | % | 23.8 | 19.5 | 0.82 |
#' | heeringa2006 | lifetime_risk female 55 | % | 22.2 | 21.7 | 0.98 |
#' | padfield2017 | progression 1 y | % | 8.6 | 7.58 | 0.88 |
#' | padfield2017 | progression 5 y | % | 24.3 | 20.1 | 0.83 |
#' | padfield2017 | progression 10 y | % | 36.3 | 31.2 | 0.86 |
#' | loop2019 | device_af 76 3.2 y | % | 35 | 38.4 | 1.10 |
#' | loop2019 | device_burden 76 3.2 y | % | 0.13 | 0.106 | 0.81 |
#' | loop2019 | device_long 76 1 day | % | 16 | 18.9 | 1.18 |
#' | loop2020 | sensitivity 76 1 day | % | 11 | 8.11 | 0.74 |
#' | loop2020 | sensitivity 76 7 days | % | 21 | 22.5 | 1.07 |
#' | loop2020 | sensitivity 76 30 days | % | 34 | 41.2 | 1.21 |
#'
#' @section Figures that were not fitted:
#' | Source | Target | Unit | Published | Simulated | Ratio |
#' | ---|---|---|---|---|--- |
#' | heeringa2006 | prevalence 55+ | % | 5.5 | 6.87 | 1.25 |
#' | heeringa2006 | incidence 55+ | per 1000 | 9.9 | 8.2 | 0.83 |
#' | go2001 | prevalence 20+ | % | 0.95 | 2.94 | 3.09 |
#' | go2001 | prevalence male 20+ | % | 1.1 | 2.83 | 2.57 |
#' | go2001 | prevalence female 20+ | % | 0.8 | 3.03 | 3.79 |
#' | go2001 | prevalence 20-54 | % | 0.1 | 0.0579 | 0.58 |
#' | go2001 | prevalence 80+ | % | 9 | 19.1 | 2.12 |
#' | psaty1997 | incidence 65+ | per 1000 | 19.2 | 12.1 | 0.63 |
#' | psaty1997 | incidence male 65-74 | per 1000 | 17.6 | 6.59 | 0.37 |
#' | psaty1997 | incidence male 75-84 | per 1000 | 42.7 | 16 | 0.37 |
#' | psaty1997 | incidence female 65-74 | per 1000 | 10.1 | 5.45 | 0.54 |
#' | psaty1997 | incidence female 75-84 | per 1000 | 21.6 | 13.9 | 0.64 |
#' | men1913 | prevalence male 50 | % | 0.4 | 0.236 | 0.59 |
#' | men1913 | prevalence male 60 | % | 1.9 | 1.32 | 0.69 |
#' | men1913 | prevalence male 90 | % | 15.7 | 25.7 | 1.63 |
#' | lloydjones2004 | lifetime_risk male 40 55 y | % | 26 | 18.4 | 0.71 |
#' | lloydjones2004 | lifetime_risk female 40 55 y | % | 23 | 20.3 | 0.88 |
#' | lloydjones2004 | lifetime_risk male 80 15 y | % | 22.7 | 16.8 | 0.74 |
#' | lloydjones2004 | lifetime_risk female 80 15 y | % | 21.6 | 17.9 | 0.83 |
#' | staerk2018 | lifetime_risk 55 40 y | % | 37 | 20 | 0.54 |
#' | men1913 | lifetime_risk male 50 48 y | % | 22.5 | 19.1 | 0.85 |
#' | blum2019 | progression_rate 3.9 y | per 100 | 7.1 | 7.04 | 0.99 |
#' | blum2019 | progression_rate permanent 3.9 y | per 100 | 18.6 | 41.9 | 2.25 |
#' | loop2020 | sensitivity 76 10 seconds | % | 1.5 | 2.95 | 1.97 |
#' | loop2020 | sensitivity 76 30 seconds | % | 8.3 | 11.9 | 1.44 |
#' | loop2020 | sensitivity 76 2 days | % | 13 | 11.8 | 0.91 |
#' | loop2020 | sensitivity 76 3 days | % | 15 | 14.7 | 0.98 |
NULL

population_defaults <- list(
  t_c_mean = 96.71,
  t_c_female = 3.515,
  t_c_sd = 19.54,
  log_v1_mean = 4.187,
  log_v1_sd = 1.673,
  log_r70_mean = 8.931,
  log_r70_sd = 1.92,
  t_d = 3.233,
  lambda = 0.08827,
  v_max_ratio = 2.084,
  mu = 118.6,
  beta = 67.94,
  diagnosis_rate = 3.752
)
