#include <csie/expression.hpp>

#include "core/numbers.hpp"
#include "expression/evaluation.hpp"

namespace csie::test {
namespace {

using testing::HasSubstr;

Complex value_at(const char* text, Complex t) {
  return values_of(parse_function(text), {{t}, {0}})[0];
}

TEST(SpecialFunctions, AgreeWithMpmathOnEveryBranch) {
  struct Case {
    const char* text;
    Complex t;
    Complex value;
  };
  // Computed with mpmath at 40 digits.
  const std::vector<Case> cases{
      {"gamma(t)", 0.25, 3.625609908221908},
      {"gamma(t)", -2.5, -0.9453087204829419},
      {"gamma(t)", 100.5, 9.320963104082716e+156},
      {"gamma(t)", {1.5, 2.0}, {0.16591510893899095, 0.14946347326641948}},
      {"gamma(t)", {-3.25, 0.5}, {0.026706518415169037, 0.16058948316541025}},
      {"erf(t)", -0.5, -0.5204998778130465},
      {"erf(t)", {1.0, 2.0}, {-0.536643565778565, -5.049143703447035}},
      {"erfc(t)", 0.5, 0.4795001221869535},
      {"erfc(t)", 20.0, 5.395865611607901e-176},
      {"expint(t)", 1e-09, 20.146050173044877},
      {"expint(t)", 30.0, 3.0215520106888124e-15},
      {"expint(t)", -2.0, {-4.95423435600189, -3.141592653589793}},
      {"ei(t)", 0.5, 0.4542199048631736},
      {"ei(t)", -3.0, -0.013048381094197037},
      {"ei(t)", 200.0, 3.6312352331593567e+84},
      {"sinint(t)", -1.0, -0.946083070367183},
      {"sinint(t)", 4.5, 1.654140414379244},
      {"sinint(t)", 1000000.0, 1.570795390043119},
      {"sinint(t)", {3.0, 4.0}, {6.747995081404032, -3.4986637211319094}},
      {"cosint(t)", 0.125, -1.5061295845296396},
      {"cosint(t)", 4.0, -0.1409816978869304},
      {"cosint(t)", 1000.0, 0.0008263155110906822},
      {"cosint(t)", -2.0, {0.422980828774865, 3.141592653589793}},
      {"ellipk(t)", 0.5, 1.8540746773013719},
      {"ellipk(t)", -40.0, 0.508647684736895},
      {"ellipk(t)", 2.0, {1.3110287771460598, -1.3110287771460598}},
      {"ellipk(t)", {0.5, 1.0}, {1.4961068145927119, 0.43136223302104826}},
      {"ellipe(t)", 0.999, 1.0021707908344453},
      {"ellipe(t)", -40.0, 6.6188879778386065},
      {"ellipe(t)", 2.0, {0.5990701173677961, 0.5990701173677961}},
      {"ellipe(t)", {3.0, -1.0}, {0.809717291774463, 1.1316009530417885}},
      {"besselj(0, t)", 2.0, 0.22389077914123567},
      {"besselj(1, t)", -7.0, 0.004682823482345833},
      {"besselj(2.5, t)", 1000000.0, 0.00027925216950278146},
      {"besselj(0.5, t)", -2.0, {0.0, 0.5130161365618278}},
      {"besselj(-3, t)", {2.0, 5.0}, {9.550272979901544, -6.211170930200201}},
      {"bessely(0, t)", 1e-09, -13.266645074938387},
      {"bessely(1, t)", 40.0, -0.005793505821549633},
      {"bessely(2, t)", -3.0, {-0.16040039348492374, 0.9721825211717822}},
      {"bessely(-0.25, t)", 5.0, -0.353479987820663},
      {"besseli(0, t)", 300.0, 4.475847367935052e+128},
      {"besseli(1, t)", -2.0, -1.590636854637329},
      {"besseli(1.5, t)", {1.0, -2.0}, {-0.3356436417048163, -0.5790024249509444}},
      {"besselk(0, t)", 1e-05, 11.628856980944363},
      {"besselk(1, t)", 300.0, 3.7298958583323724e-132},
      {"besselk(0.75, t)", -2.0, {-0.09044106352265056, -5.850421768520931}},
      {"hankel1(0, t)", 2.9, {-0.22431154579196808, 0.40791176923625005}},
      {"hankel1(0, t)", 3.1, {-0.29206434765069755, 0.34310288935449806}},
      {"hankel1(1, t)", 0.01, {0.004999937500260416, -63.67859628206065}},
      {"hankel1(1, t)", 1000000000.0, {-5.210422641553878e-06, -2.4687471888874407e-05}},
      {"hankel1(3, t)", 10.0, {0.058379379305186815, -0.2513626571838373}},
      {"hankel1(0, t)", -4.0, {0.39714980986384735, -0.016940739325064992}},
      {"hankel2(1, t)", 12.0, {-0.2234471044906276, 0.05709921826089652}},
      {"hankel2(0.5, t)", -1.0, {0.4310988680183761, 0.6713967071418031}},
  };
  for (const Case& one : cases) {
    EXPECT_THAT(value_at(one.text, one.t), IsCloseTo(one.value, 4e-15)) << one.text << one.t;
  }
}

TEST(SpecialFunctions, TheVectorisedHankelFunctionsHaveTheirWronskian) {
  std::vector<double> x;
  for (int j = -600; j < 900; ++j) x.push_back(std::exp(j / 100.0));
  const Function f = parse_function("pi*t/2*im(conj(hankel1(1, t))*hankel1(0, t))");
  EXPECT_THAT(values_of(f, on_line(x)), testing::Each(IsCloseTo(1, 4e-15)));
}

TEST(SpecialFunctions, AComplexArgumentIsNeverTakenForItsRealPart) {
  for (const char* text : {"hankel1(0, t)", "besselk(1, t)", "erfc(t)", "besselj(t, 1)",
                           "cosint(t)", "besselj(0, 9t)", "expint(t)"}) {
    EXPECT_THAT(refusal([&] {
                  return value_at(text, {1, 1e-10});
                }),
                HasSubstr("complex argument"))
        << text;
  }
  EXPECT_THAT(refusal([] { return parse_constant("1 + ei(i)"); }), HasSubstr("complex argument"));
  EXPECT_THAT(refusal([] { return value_at("floor(t)", {1, 1}); }), HasSubstr("no order"));
}

TEST(SpecialFunctions, StepsHaveTheirUsualValues) {
  const std::vector<std::pair<const char*, double>> cases{
      {"heaviside(t)", 0}, {"heaviside(t + 2.5)", 0.5}, {"floor(t)", -3},
      {"ceil(t)", -2},     {"mod(t, 2)", 1.5},          {"mod(-t, -2)", -1.5}};
  for (const auto& [text, value] : cases) EXPECT_EQ(value_at(text, -2.5), value) << text;
}

}  // namespace
}  // namespace csie::test
