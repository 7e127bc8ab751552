from django.urls import URLPattern

app_name = "lifedata"
urlpatterns: list[URLPattern] = []
