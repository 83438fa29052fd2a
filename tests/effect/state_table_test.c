/* A second statement of what each number of a state stands for. */
#include "effect/fixture.h"

#include <stdio.h>
#include <string.h>

/* In the order of the file's numbers, each name with Direct3D's own number for its kind. */
static const struct {
    dx9spv_effect_state_kind kind;
    const char *states;
} runs[] = {
    {DX9SPV_EFFECT_STATE_RENDER,
     "ZEnable=7 FillMode=8 ShadeMode=9 ZWriteEnable=14 AlphaTestEnable=15 LastPixel=16 "
     "SrcBlend=19 DestBlend=20 CullMode=22 ZFunc=23 AlphaRef=24 AlphaFunc=25 DitherEnable=26 "
     "AlphaBlendEnable=27 FogEnable=28 SpecularEnable=29 FogColor=34 FogTableMode=35 "
     "FogStart=36 FogEnd=37 FogDensity=38 RangeFogEnable=48 StencilEnable=52 StencilFail=53 "
     "StencilZFail=54 StencilPass=55 StencilFunc=56 StencilRef=57 StencilMask=58 "
     "StencilWriteMask=59 TextureFactor=60 Wrap0=128 Wrap1=129 Wrap2=130 Wrap3=131 Wrap4=132 "
     "Wrap5=133 Wrap6=134 Wrap7=135 Wrap8=198 Wrap9=199 Wrap10=200 Wrap11=201 Wrap12=202 "
     "Wrap13=203 Wrap14=204 Wrap15=205 Clipping=136 Lighting=137 Ambient=139 FogVertexMode=140 "
     "ColorVertex=141 LocalViewer=142 NormalizeNormals=143 DiffuseMaterialSource=145 "
     "SpecularMaterialSource=146 AmbientMaterialSource=147 EmissiveMaterialSource=148 "
     "VertexBlend=151 ClipPlaneEnable=152 PointSize=154 PointSize_Min=155 PointSize_Max=166 "
     "PointSpriteEnable=156 PointScaleEnable=157 PointScale_A=158 PointScale_B=159 "
     "PointScale_C=160 MultiSampleAntialias=161 MultiSampleMask=162 PatchEdgeStyle=163 "
     "DebugMonitorToken=165 IndexedVertexBlendEnable=167 ColorWriteEnable=168 TweenFactor=170 "
     "BlendOp=171 PositionDegree=172 NormalDegree=173 ScissorTestEnable=174 "
     "SlopeScaleDepthBias=175 AntialiasedLineEnable=176 MinTessellationLevel=178 "
     "MaxTessellationLevel=179 AdaptiveTess_X=180 AdaptiveTess_Y=181 AdaptiveTess_Z=182 "
     "AdaptiveTess_W=183 EnableAdaptiveTessellation=184 TwoSidedStencilMode=185 "
     "CCW_StencilFail=186 CCW_StencilZFail=187 CCW_StencilPass=188 CCW_StencilFunc=189 "
     "ColorWriteEnable1=190 ColorWriteEnable2=191 ColorWriteEnable3=192 BlendFactor=193 "
     "SRGBWriteEnable=194 DepthBias=195 SeparateAlphaBlendEnable=206 SrcBlendAlpha=207 "
     "DestBlendAlpha=208 BlendOpAlpha=209 "},
    {DX9SPV_EFFECT_STATE_TEXTURE_STAGE,
     "ColorOp=1 ColorArg0=26 ColorArg1=2 ColorArg2=3 AlphaOp=4 AlphaArg0=27 AlphaArg1=5 "
     "AlphaArg2=6 ResultArg=28 BumpEnvMat00=7 BumpEnvMat01=8 BumpEnvMat10=9 BumpEnvMat11=10 "
     "TexCoordIndex=11 BumpEnvLScale=22 BumpEnvLOffset=23 TextureTransformFlags=24 Constant=32 "},
    {DX9SPV_EFFECT_STATE_PATCH_SEGMENTS, "PatchSegments=0 "},
    {DX9SPV_EFFECT_STATE_FVF, "FVF=0 "},
    {DX9SPV_EFFECT_STATE_TRANSFORM,
     "ProjectionTransform=3 ViewTransform=2 WorldTransform=256 TextureTransform=16 "},
    {DX9SPV_EFFECT_STATE_MATERIAL,
     "MaterialDiffuse=0 MaterialAmbient=1 MaterialSpecular=2 MaterialEmissive=3 "
     "MaterialPower=4 "},
    {DX9SPV_EFFECT_STATE_LIGHT,
     "LightType=0 LightDiffuse=1 LightSpecular=2 LightAmbient=3 LightPosition=4 "
     "LightDirection=5 LightRange=6 LightFalloff=7 LightAttenuation0=8 LightAttenuation1=9 "
     "LightAttenuation2=10 LightTheta=11 LightPhi=12 "},
    {DX9SPV_EFFECT_STATE_LIGHT_ENABLE, "LightEnable=0 "},
    {DX9SPV_EFFECT_STATE_SHADER, "VertexShader=0 PixelShader=1 "},
    {DX9SPV_EFFECT_STATE_VERTEX_CONSTANT,
     "VertexShaderConstantF=2 VertexShaderConstantB=0 VertexShaderConstantI=1 "
     "VertexShaderConstant=2 VertexShaderConstant1=2 VertexShaderConstant2=2 "
     "VertexShaderConstant3=2 VertexShaderConstant4=2 "},
    {DX9SPV_EFFECT_STATE_PIXEL_CONSTANT,
     "PixelShaderConstantF=2 PixelShaderConstantB=0 PixelShaderConstantI=1 "
     "PixelShaderConstant=2 PixelShaderConstant1=2 PixelShaderConstant2=2 "
     "PixelShaderConstant3=2 PixelShaderConstant4=2 "},
    {DX9SPV_EFFECT_STATE_TEXTURE, "Texture=0 "},
    {DX9SPV_EFFECT_STATE_SAMPLER_STATE,
     "AddressU=1 AddressV=2 AddressW=3 BorderColor=4 MagFilter=5 MinFilter=6 MipFilter=7 "
     "MipMapLodBias=8 MaxMipLevel=9 MaxAnisotropy=10 SRGBTexture=11 ElementIndex=12 "
     "DMapOffset=13 "},
    {DX9SPV_EFFECT_STATE_SAMPLER, "Sampler=0 "},
};

static void each_number_has_its_name_kind_and_type(void **state)
{
    struct state_spec spec = {.value = {SCALAR(INT)}};
    for (size_t i = 0; i < LENGTH(runs); i++) {
        for (const char *rest = runs[i].states; *rest; spec.number++) {
            const dx9spv_effect *effect = open_bytes(*state, EFFECT(.techniques = ONE_PASS(spec)));
            const dx9spv_effect_state *found = effect->techniques[0]->passes[0]->states[0];
            char text[64];
            const int length = snprintf(text, sizeof(text), "%s=%u ", found->name, found->type);
            if (strncmp(rest, text, (size_t)length) != 0)
                fail_msg("state %u is %sand not %.*s", spec.number, text, (int)strcspn(rest, " "),
                         rest);
            assert_int_equal(found->kind, runs[i].kind);
            assert_int_equal(found->number, spec.number);
            rest += length;
        }
    }
    expect_error(*state, EFFECT(.techniques = ONE_PASS(spec)), "unknown state 179");
}

int main(void)
{
    const struct CMUnitTest tests[] = {FIXTURE_TEST(each_number_has_its_name_kind_and_type)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
